package sparkrpca.codec.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.junit.jupiter.api.Test;
import sparkrpca.codec.Image;
import sparkrpca.datasets.LabelImage;

class MaskPngTest {
  @Test
  void independentReadersGetTheMaskBack() throws IOException, DataFormatException {
    Random random = new Random(6);
    try (ImageDecoder ffmpeg = new ImageDecoder(Image.Layout.PLANES)) {
      for (int trial = 0; trial < 150; trial++) {
        int width = 1 + random.nextInt(trial % 2 == 0 ? 700 : 5);
        int height = 1 + random.nextInt(12);
        byte[] mask = new byte[width * height];
        for (int at = 0, run; at < mask.length; at += run) {
          run = 1 + random.nextInt(1 + 4 * trial);
          Arrays.fill(mask, at, Math.min(mask.length, at + run), (byte) -random.nextInt(2));
        }
        byte[] png = MaskPng.encode(mask, width, height);
        assertThat(LabelImage.decode(png).labels()).isEqualTo(mask);
        assertThat(ffmpeg.decode(png, "mask").data()).isEqualTo(mask);
        // The image data starts at byte 41. zlib finishes only if its checksum is right.
        Inflater zlib = new Inflater();
        zlib.setInput(png, 41, png.length - 41);
        assertThat(zlib.inflate(new byte[2 * mask.length + 1])).isEqualTo(mask.length + height);
        assertThat(zlib.finished()).isTrue();
        zlib.end();
      }
    }
  }
}
