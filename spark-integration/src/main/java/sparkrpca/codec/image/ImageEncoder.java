package sparkrpca.codec.image;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferUShort;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.vision.Frame;

/** Frames as image files. */
@Internal
public final class ImageEncoder {
  private ImageEncoder() {}

  /** A PNG of the frame's own depth. */
  public static byte[] png(Frame frame) {
    return encode(picture(frame), "png");
  }

  /** A JPEG of an 8-bit frame. */
  public static byte[] jpeg(Frame frame) {
    return encode(picture(frame), "jpeg");
  }

  /** The frame for Java2D. */
  public static BufferedImage picture(Frame frame) {
    return picture(Image.pixelsOf(frame));
  }

  /** The image for Java2D, without its alpha. */
  public static BufferedImage picture(Image given) {
    Image image = given.in(Image.Layout.BGR);
    boolean colour = image.channels() > 1;
    byte[] pixels = image.data();
    DataBuffer values = new DataBufferByte(pixels, pixels.length);
    if (image.deep()) {
      short[] deep = new short[pixels.length / 2];
      ByteBuffer.wrap(pixels).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(deep);
      values = new DataBufferUShort(deep, deep.length);
    }
    int[] bands = colour ? new int[] {2, 1, 0} : new int[] {0};
    ColorSpace space = ColorSpace.getInstance(colour ? ColorSpace.CS_sRGB : ColorSpace.CS_GRAY);
    return new BufferedImage(
        new ComponentColorModel(space, false, false, Transparency.OPAQUE, values.getDataType()),
        Raster.createInterleavedRaster(
            values,
            image.width(),
            image.height(),
            image.width() * image.channels(),
            image.channels(),
            bands,
            null),
        false,
        null);
  }

  /** A picture in one of ImageIO's formats. */
  public static byte[] encode(BufferedImage picture, String format) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      if (!ImageIO.write(picture, format, out)) {
        throw new IllegalStateException("this picture cannot be written as " + format);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
