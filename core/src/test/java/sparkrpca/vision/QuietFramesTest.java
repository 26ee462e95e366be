package sparkrpca.vision;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.linalg.Simd;
import sparkrpca.vision.Clip.Shot;
import sparkrpca.vision.archive.ArchiveSeparator;
import sparkrpca.vision.archive.FrameSource;
import sparkrpca.vision.pixels.ImageKernels;

class QuietFramesTest {
  private static final SeparatorSettings DEFAULTS = SeparatorSettings.DEFAULTS;

  @Test
  void fewFramesOfAnEmptySceneAreExamined() {
    Set<Separation> results = Collections.newSetFromMap(new IdentityHashMap<>());
    new ArchiveSeparator(DEFAULTS, FrameSource.of(new Clip(320, t -> new Shot()).frames()))
        .separate((found, t) -> results.add(found));
    assertThat(results).hasSizeBetween(320 / 16, 320 / 8);
  }

  @ParameterizedTest
  @ValueSource(ints = {150, 153, 157, 161})
  void aThingThereForThreeFramesOfALongQuietIsInThoseMasksAlone(int comes) {
    Clip.Result result =
        new Clip(200, t -> t >= comes && t < comes + 3 ? new Shot().crossing(t) : new Shot())
            .archive(DEFAULTS);
    assertThat(result.leastF(comes, comes + 3)).isGreaterThan(0.9);
    assertThat(result.largestShare(0, comes)).isZero();
    assertThat(result.largestShare(comes + 3, 200)).isZero();
  }

  @Test
  void aCutAtAKeyFrameThatStandsInForTheNextFramesIsOneSceneChange() {
    Shot other = new Shot();
    other.wall = 2;
    List<Frame> frames = new ArrayList<>(new Clip(60, t -> new Shot()).frames());
    frames.addAll(Collections.nCopies(50, new Clip(1, t -> other).frames().get(0)));
    List<Long> changes = new ArrayList<>();
    new ArchiveSeparator(DEFAULTS, FrameSource.of(frames))
        .separate(
            (found, t) -> {
              if (found.sceneChange()) {
                changes.add(t);
              }
            });
    assertThat(changes).containsExactly(60L);
  }

  @Test
  void theVectorKernelFindsEveryByteBeyondItsLimit() {
    SplittableRandom random = new SplittableRandom(1);
    ImageKernels vector = Simd.load(ImageKernels.class);
    for (int round = 0; round < 2000; round++) {
      byte[] first = new byte[200];
      random.nextBytes(first);
      byte[] second = first.clone();
      byte[] limits = new byte[first.length];
      int at = random.nextInt(first.length);
      second[at] = (byte) random.nextInt(256);
      limits[at] = (byte) random.nextInt(128);
      int over = Math.max(0, Math.abs((first[at] & 0xff) - (second[at] & 0xff)) - limits[at]);
      assertThat(vector.excess(first, second, limits, 0, first.length)).isEqualTo(over * over);
    }
  }
}
