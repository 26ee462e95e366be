package sparkrpca.vision.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import sparkrpca.vision.Frame;

class InterleavedTest {
  @Test
  void redHasJpegsLumaAndChroma() {
    Frame red = Interleaved.toFrame(1, 1, 3, false, new byte[] {0, 0, (byte) 255});
    assertThat(red.data()).containsExactly(76, 85, 255);
  }

  @Test
  void aFlatColourOfOddSizeComesBackWithinRounding() {
    Random random = new Random(5);
    for (int trial = 0; trial < 100; trial++) {
      byte[] colour = new byte[4];
      random.nextBytes(colour);
      byte[] bgra = new byte[3 * 5 * 4];
      for (int i = 0; i < bgra.length; i++) {
        bgra[i] = colour[i % 4];
      }
      byte[] bgr = Interleaved.toPixels(Interleaved.toFrame(3, 5, 4, false, bgra));
      for (int i = 0; i < bgr.length; i++) {
        assertThat((bgr[i] & 0xff) - (colour[i % 3] & 0xff)).isBetween(-1, 1);
      }
    }
  }
}
