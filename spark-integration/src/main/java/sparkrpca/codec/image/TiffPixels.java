package sparkrpca.codec.image;

import com.twelvemonkeys.imageio.metadata.Entry;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.ComponentSampleModel;
import java.awt.image.DataBuffer;
import java.awt.image.SampleModel;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.DoubleToIntFunction;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.Image;

/** Turns the values of a TIFF's page into pixels of 8 or 16 bits. */
final class TiffPixels {
  /** The sample format of two's complement. */
  private static final int SIGNED = 2;

  private TiffPixels() {}

  /** Whole numbers of these bits fill 8 or 16; if they are signed, zero is the middle. */
  static DoubleToIntFunction levels(int bits, @Nullable Entry format) {
    int top = (1 << bits) - 1;
    int sign = isSigned(format) ? 1 << (bits - 1) : 0;
    double scale = bits > Byte.SIZE ? (double) ValueRange.WHITE / top : 255.0 / top;
    return value -> (int) Math.round(scale * (((int) value & top) ^ sign));
  }

  /** Grey and RGB keep their numbers, as in every other format; Java would bend them by a gamma. */
  static Image of(BufferedImage picture, DoubleToIntFunction levels) {
    ColorModel colours = picture.getColorModel();
    int space = colours.getColorSpace().getType();

    boolean plain =
        colours instanceof ComponentColorModel
            && (space == ColorSpace.TYPE_GRAY || space == ColorSpace.TYPE_RGB);
    int channels = plain ? colours.getNumColorComponents() : 3;
    boolean deep = plain && colours.getComponentSize(0) > Byte.SIZE;
    int width = picture.getWidth();
    ByteBuffer data =
        ByteBuffer.allocate(width * picture.getHeight() * channels * (deep ? 2 : 1))
            .order(ByteOrder.LITTLE_ENDIAN);
    int bands = picture.getRaster().getNumBands();
    double[] row = new double[width * bands];
    for (int y = 0; y < picture.getHeight(); y++) {
      picture.getRaster().getPixels(0, y, width, 1, row);
      for (int x = 0; x < width; x++) {
        if (!plain) {
          int rgb = picture.getRGB(x, y);
          data.put((byte) rgb).put((byte) (rgb >> 8)).put((byte) (rgb >> 16));
        }
        for (int band = channels - 1; plain && band >= 0; band--) {
          int level = levels.applyAsInt(row[x * bands + band]);
          if (deep) {
            data.putShort((short) level);
          } else {
            data.put((byte) level);
          }
        }
      }
    }
    return new Image(width, picture.getHeight(), channels, deep, false, data.array());
  }

  /** Whether its values are floating-point or of 32 bits, and so need a {@link ValueRange}. */
  static boolean isWide(SampleModel samples) {
    return samples instanceof ComponentSampleModel
        && DataBuffer.getDataTypeSize(samples.getDataType()) > Short.SIZE;
  }

  /** The tag has one value, or one for each channel. */
  private static boolean isSigned(@Nullable Entry format) {
    long[] formats = PackedPages.numbers(format);
    return formats.length > 0 && formats[0] == SIGNED;
  }
}
