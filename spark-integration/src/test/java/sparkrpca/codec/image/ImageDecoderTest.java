package sparkrpca.codec.image;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.InputException;
import sparkrpca.Media;
import sparkrpca.codec.Image;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.vision.Frame;

class ImageDecoderTest {
  private static final int[] GREYS = {0, 127, 128, 255};

  @AutoClose private final ImageDecoder planes = new ImageDecoder(Image.Layout.PLANES);
  @AutoClose private final ImageDecoder pixels = new ImageDecoder(Image.Layout.BGR);
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    ".pgm,0",
    "-gray.png,0",
    "-pal8.png,0",
    "-rgb24.png,0",
    "-rgba.png,0",
    "-ya8.png,0",
    "-gray16be.png,0",
    "-rgb48be.png,1",
    "-bgr24.bmp,0",
    "-pal8.bmp,0",
    "-rgb24.tiff,0",
    "-gray16le.tiff,0",
    "-rgb24.ppm,0",
    "-still.gif,0",
    "-jpeg.tiff,1",
    "-pal8.tiff,0",
    "-tiled.tiff,0",
    "-big.tiff,0",
    "-12.tiff,0",
    "-inverse.tiff,0",
    "-signed8.tiff,0",
    "-signed16.tiff,0",
    "-exif2.png,0",
    "-exif6.webp,0",
    "-exif7.png,0",
    "-exif8.tiff,0",
    "-yuvj420p.jpg,1",
    "-yuvj422p.jpg,1",
    "-yuvj444p.jpg,1",
    "-yuv420p.webp,1"
  })
  void onePictureHasTheSameIntensitiesInEveryFormat(String kind, int lostInEncoding)
      throws IOException {
    assertStripes(Files.readAllBytes(Media.copy("stripes" + kind, folder)), lostInEncoding);
  }

  @Test
  void aProgressiveJpegHasThemToo() throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ImageWriteParam progressive = writer.getDefaultWriteParam();
    progressive.setProgressiveMode(ImageWriteParam.MODE_DEFAULT);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (ImageOutputStream out = ImageIO.createImageOutputStream(file)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(stripes(), null, null), progressive);
    }
    assertStripes(file.toByteArray(), 1);
  }

  @Test
  void aCmykJpegKeepsItsColoursAndDoesNotTaintTheNextFile() throws IOException {
    byte[] file = Files.readAllBytes(Media.copy("cmyk.jpg", folder));
    byte[] bgr = pixels.decode(file, "cmyk").data();
    int[] expected = {30, 60, 200};
    for (int channel = 0; channel < 3; channel++) {
      assertThat((bgr[3 * 4 + channel] & 0xff) - expected[channel]).isBetween(-3, 3);
    }
    assertThat(planes.decode(file, "cmyk").data()[28] & 0xff).isBetween(126, 130);
    assertStripes(ImageEncoder.encode(stripes(), "jpeg"), 1);
  }

  @Test
  void aColourPngGivesItsExactPixels() {
    byte[] bgr = new RenderedScene(33, 21, 1).bgr(50);
    BufferedImage picture = new BufferedImage(33, 21, BufferedImage.TYPE_3BYTE_BGR);
    System.arraycopy(
        bgr, 0, ((DataBufferByte) picture.getRaster().getDataBuffer()).getData(), 0, bgr.length);
    assertThat(pixels.decode(ImageEncoder.encode(picture, "png"), "street").data()).isEqualTo(bgr);
  }

  @Test
  void sixteenBitsSurviveWritingAndReading() {
    byte[] data = new byte[2 * 5 * 3];
    new Random(7).nextBytes(data);
    Frame read =
        planes.decode(ImageEncoder.png(new Frame(5, 3, false, true, data)), "thermal").toFrame();
    assertThat(read.deep()).isTrue();
    assertThat(read.data()).isEqualTo(data);
  }

  @Test
  void aPhotoIsTurnedAsItsExifSays() {
    byte[] jpeg = ImageEncoder.encode(stripes(), "jpeg");
    // Orientation 6: turn a quarter clockwise, which brings the left edge to the top.
    byte[] exif =
        HexFormat.of()
            .parseHex("ffe100224578696600004d4d002a00000008000101120003000000010006000000000000");
    byte[] file =
        ByteBuffer.allocate(jpeg.length + exif.length)
            .put(jpeg, 0, 2)
            .put(exif)
            .put(jpeg, 2, jpeg.length - 2)
            .array();
    Image upright = planes.decode(file, "photo");
    assertThat(upright.width()).isEqualTo(16);
    assertThat(upright.data()[16 * 4] & 0xff).isLessThan(3);
    assertThat(upright.data()[16 * 60] & 0xff).isGreaterThan(252);
    assertThat(planes.decode(jpeg, "next").width()).isEqualTo(64);
  }

  @ParameterizedTest
  @CsvSource({"jpeg", "png", "bmp", "tiff"})
  void aCutOffFileIsRefusedByName(String format) {
    Frame frame =
        new Image(160, 120, 3, false, false, new RenderedScene(160, 120, 1).bgr(50)).toFrame();
    BufferedImage picture = new BufferedImage(160, 120, BufferedImage.TYPE_3BYTE_BGR);
    picture.createGraphics().drawImage(ImageEncoder.picture(frame), 0, 0, null);
    byte[] whole = ImageEncoder.encode(picture, format);
    for (int length : new int[] {0, 3, 20, whole.length / 2, whole.length * 9 / 10}) {
      assertThatThrownBy(
              () -> planes.decode(Arrays.copyOf(whole, length), "cam/7"), "%d bytes", length)
          .isInstanceOf(InputException.class)
          .hasMessageStartingWith("cam/7 is");
    }
    assertThat(planes.decode(whole, "whole").width()).isEqualTo(160);
  }

  @Test
  void aWholeJpegWithoutItsEndMarkerOrWithATrailerIsRead() {
    byte[] jpeg = ImageEncoder.encode(stripes(), "jpeg");
    assertStripes(Arrays.copyOf(jpeg, jpeg.length - 2), 1);
    assertStripes(Arrays.copyOf(jpeg, jpeg.length + 500), 1);
  }

  @Test
  void aHeaderOfSixtyThousandSquareIsRefusedWithTheLimit() {
    byte[] png = ImageEncoder.encode(stripes(), "png");
    ByteBuffer.wrap(png).putInt(16, 60_000).putInt(20, 60_000);
    byte[] jpeg = ImageEncoder.encode(stripes(), "jpeg");
    int frameHeader = HexFormat.of().formatHex(jpeg).indexOf("ffc0") / 2;
    ByteBuffer.wrap(jpeg)
        .putShort(frameHeader + 5, (short) 60_000)
        .putShort(frameHeader + 7, (short) 60_000);
    byte[] pgm = "P5\n# a comment\n60000 60000\n255\n".getBytes(US_ASCII);
    for (byte[] file : new byte[][] {png, jpeg, pgm}) {
      assertThatThrownBy(() -> planes.decode(file, "huge"))
          .hasMessageContaining("huge is 60000x60000")
          .hasMessageContaining("67108864");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "tiff,several pictures",
    "gif,several pictures",
    "png,several pictures",
    "webp,animated"
  })
  void aFileOfSeveralPicturesIsNotTakenForItsFirst(String format, String fault) throws IOException {
    byte[] file = Files.readAllBytes(Media.copy("five." + format, folder));
    assertThatThrownBy(() -> planes.decode(file, "five")).hasMessageContaining(fault);
  }

  @Test
  void aBlackFrameThatCompressesToNextToNothingIsRead() throws IOException {
    byte[] file = Files.readAllBytes(Media.copy("black.tiff", folder));
    assertThat(planes.decode(file, "black").data()).isEqualTo(new byte[1000 * 1000]);
  }

  @ParameterizedTest
  @CsvSource({
    "-exif7.png",
    "-exif6.webp",
    "-still.gif",
    "-tiled.tiff",
    "-big.tiff",
    "-yuvj420p.jpg",
    "-pal8.bmp"
  })
  void randomDamageGivesAPictureOrARefusalByName(String kind) throws IOException {
    byte[] whole = Files.readAllBytes(Media.copy("stripes" + kind, folder));
    Random random = new Random(8);
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
      byte[] file = whole.clone();
      for (int flip = 0; flip < 3; flip++) {
        file[random.nextInt(Math.min(300, file.length))] ^= (byte) (1 << random.nextInt(8));
      }
      try {
        planes.decode(file, "cam/7");
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith("cam/7 ");
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  private void assertStripes(byte[] file, int tolerance) {
    for (ImageDecoder decoder : new ImageDecoder[] {planes, pixels}) {
      Frame frame = decoder.decode(file, "stripes").toFrame();
      assertThat(frame.width()).isEqualTo(64);
      for (int stripe = 0; stripe < GREYS.length; stripe++) {
        int at = 8 * frame.width() + 16 * stripe + 8;
        int level = frame.data()[frame.deep() ? 2 * at + 1 : at] & 0xff;
        assertThat(level).isBetween(GREYS[stripe] - tolerance, GREYS[stripe] + tolerance);
      }
    }
  }

  private static BufferedImage stripes() {
    BufferedImage image = new BufferedImage(64, 16, BufferedImage.TYPE_BYTE_GRAY);
    for (int at = 0; at < 64 * 16; at++) {
      image.getRaster().setSample(at % 64, at / 64, 0, GREYS[at % 64 / 16]);
    }
    return image;
  }
}
