package sparkrpca.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaskScoreTest {
  @Test
  void shadowIsBackgroundAndTheOtherGreysAreNotScored() {
    byte[] labels = {-1, -1, -1, 0, 0, 50, 85, (byte) 170};
    byte[] mask = {-1, -1, 0, 0, -1, -1, -1, -1};
    MaskScore score = MaskScore.of(mask, labels);
    assertThat(score).isEqualTo(new MaskScore(1, 2, 2, 1, 1));
    assertThat(score.f()).isEqualTo(4.0 / 7);
  }

  @Test
  void aPaletteImageGivesItsGreysNotItsIndices() throws IOException {
    byte[] greys = {(byte) 170, -1, 0};
    BufferedImage image =
        new BufferedImage(
            3, 1, BufferedImage.TYPE_BYTE_INDEXED, new IndexColorModel(8, 3, greys, greys, greys));
    image.getRaster().setSamples(0, 0, 3, 1, 0, new int[] {1, 2, 0});
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    ImageIO.write(image, "png", file);
    assertThat(LabelImage.decode(file.toByteArray()).labels()).containsExactly(255, 0, 170);
  }

  @Test
  void aBitmapWhoseChannelsDifferInDepthIsRead() throws IOException {
    BufferedImage image = new BufferedImage(2, 1, BufferedImage.TYPE_USHORT_565_RGB);
    image.setRGB(0, 0, 0xffffff);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    ImageIO.write(image, "bmp", file);
    assertThat(LabelImage.decode(file.toByteArray()).labels()).containsExactly(255, 0);
  }

  @ParameterizedTest
  @CsvSource({"in000120,120", "cam2_007,7", "gt000000,0", "000012_mask,12", "plain,plain"})
  void filesPairByTheirLastNumber(String name, String key) {
    assertThat(LabelledSequence.pairingKey(name)).isEqualTo(key);
  }

  @ParameterizedTest
  @CsvSource({"highway,5457989,92112458", "office,8642094,125180780"})
  void thePixelTotalsAreThoseOfTheLeaderboard(String name, long foreground, long scored) {
    Optional<Path> folder = RealData.find("data/" + name);
    assumeTrue(folder.isPresent(), RealData.whySkipped("data/" + name));
    LabelledSequence sequence = LabelledSequence.open(folder.orElseThrow());
    MaskScore total = MaskScore.EMPTY;
    for (int i = 0; i < sequence.inputs().size(); i++) {
      byte[] labels = sequence.labels(i).orElseThrow().labels();
      total = total.plus(MaskScore.of(new byte[labels.length], labels));
    }
    assertThat(total.foregroundPixels()).isEqualTo(foreground);
    assertThat(total.scoredPixels()).isEqualTo(scored);
  }

  @Test
  void theRenderedMaskCoversWhatDiffersFromTheEmptyStreet() {
    RenderedScene scene = new RenderedScene(320, 240, 1);
    byte[] empty = scene.bgr(0);
    byte[] busy = scene.bgr(50);
    byte[] changed = new byte[320 * 240];
    for (int i = 0; i < empty.length; i++) {
      if (Math.abs((empty[i] & 0xff) - (busy[i] & 0xff)) > 45) {
        changed[i / 3] = -1;
      }
    }
    assertThat(scene.mask(0)).containsOnly(0);
    assertThat(MaskScore.of(changed, scene.mask(50)).f()).isGreaterThan(0.85);
    assertThat(new RenderedScene(320, 240, 1).bgr(50)).isEqualTo(busy);
  }
}
