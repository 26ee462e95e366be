package sparkrpca.vision.pixels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.vision.Blob;

/** Word-wide morphology against its pixel-by-pixel definition, on random masks. */
class BitMaskTest {
  private static BitMask of(int width, int height, BiPredicate<Integer, Integer> set) {
    BitMask bits = new BitMask(width, height);
    for (int i = 0; i < width * height; i++) {
      bits.setBits(i % width, i / width, set.test(i % width, i / width) ? 1 : 0);
    }
    return bits;
  }

  private static BitMask random(int width, int height, double share) {
    SplittableRandom random = new SplittableRandom(width);
    return of(width, height, (x, y) -> random.nextDouble() < share);
  }

  private static boolean at(BitMask bits, int x, int y) {
    return x >= 0 && y >= 0 && x < bits.width && y < bits.height && bits.get(x, y);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "7, 3", "63, 9", "64, 2", "65, 9", "200, 11"})
  void dilationIsByAnOctagon(int width, int height) {
    BitMask bits = random(width, height, 0.03);
    BitMask expected =
        of(
            width,
            height,
            (x, y) -> {
              boolean any = false;
              for (int k = 0; k < 25; k++) {
                int dx = k % 5 - 2;
                int dy = k / 5 - 2;
                any |= Math.abs(dx) + Math.abs(dy) < 4 && at(bits, x + dx, y + dy);
              }
              return any;
            });
    assertThat(bits.dilate(2).words).isEqualTo(expected.words);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "7, 3", "63, 9", "64, 2", "65, 9", "200, 11"})
  void theMajorityIsOfNinePixelsWithTheBorderRepeated(int width, int height) {
    BitMask bits = random(width, height, 0.5);
    BitMask expected =
        of(
            width,
            height,
            (x, y) -> {
              int count = 0;
              for (int k = 0; k < 9; k++) {
                count +=
                    bits.bit(
                        Math.max(0, Math.min(width - 1, x + k % 3 - 1)),
                        Math.max(0, Math.min(height - 1, y + k / 3 - 1)));
              }
              return count >= 5;
            });
    assertThat(bits.majority().words).isEqualTo(expected.words);
  }

  @ParameterizedTest
  @CsvSource({"7, 3, 0.5", "64, 20, 0.4", "130, 30, 0.35", "130, 30, 0.9"})
  void patchesAreThoseOfAFloodFill(int width, int height, double share) {
    BitMask bits = random(width, height, share);
    BitMask seen = new BitMask(width, height);
    List<Integer> areas = new ArrayList<>();
    for (int start = 0; start < width * height; start++) {
      int area = 0;
      Deque<int[]> open = new ArrayDeque<>(List.of(new int[] {start % width, start / width}));
      while (!open.isEmpty()) {
        int[] p = open.pop();
        if (at(bits, p[0], p[1]) && !seen.get(p[0], p[1])) {
          seen.setBits(p[0], p[1], 1);
          area++;
          for (int k = 0; k < 9; k++) {
            open.push(new int[] {p[0] + k % 3 - 1, p[1] + k / 3 - 1});
          }
        }
      }
      if (area > 0) {
        areas.add(area);
      }
    }
    assertThat(new ConnectedComponents(bits).blobs().stream().map(Blob::area))
        .containsExactlyInAnyOrderElementsOf(areas);
  }
}
