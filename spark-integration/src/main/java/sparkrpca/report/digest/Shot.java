package sparkrpca.report.digest;

import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.codec.image.MaskPng;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separation;

/**
 * What one separated frame looks like: 8-bit copies of one size.
 *
 * @param mask a byte a pixel
 */
@Internal
public record Shot(Frame frame, Frame background, byte[] mask) {
  /** The longest side of a picture in the report: three fit across a desktop page. */
  private static final int LONGEST_SIDE = 400;

  // Foreground is tinted with this chroma, a magenta that few scenes hold.
  private static final int TINT_CB = 158;
  private static final int TINT_CR = 184;

  public static Shot of(Separation found) {
    Frame frame = found.preview();
    return new Shot(frame, found.backgroundPreview(), maskFor(frame, found));
  }

  /** The frame with its foreground tinted and outlined. */
  public static Image overlay(Separation found) {
    Frame frame = found.preview();
    byte[] mask = maskFor(frame, found);
    int width = frame.width();
    int area = mask.length;
    int plane = frame.chromaWidth() * frame.chromaHeight();
    byte[] data = Arrays.copyOf(frame.data(), area + 2 * plane);
    Arrays.fill(data, frame.data().length, data.length, (byte) 128);
    for (int at = 0; at < area; at++) {
      if (mask[at] == 0) {
        continue;
      }
      int x = at % width;
      int y = at / width;
      boolean edge =
          (x > 0 && mask[at - 1] == 0)
              || (x < width - 1 && mask[at + 1] == 0)
              || (y > 0 && mask[at - width] == 0)
              || (at + width < area && mask[at + width] == 0);
      data[at] = (byte) (edge ? 235 : 24 + (data[at] & 0xff) * 7 / 8);
      int chroma = area + y / 2 * frame.chromaWidth() + x / 2;
      data[chroma] = (byte) TINT_CB;
      data[chroma + plane] = (byte) TINT_CR;
    }
    return new Image(width, frame.height(), 3, false, true, data);
  }

  Moment.Pictures encode() {
    return new Moment.Pictures(
        jpeg(frame), jpeg(background), MaskPng.encode(mask, frame.width(), frame.height()));
  }

  /** A frame at no more than the report's size, as an image of this {@link BufferedImage} type. */
  static BufferedImage reduced(Frame frame, int type) {
    double scale = Math.min(1, (double) LONGEST_SIDE / Math.max(frame.width(), frame.height()));
    int width = Math.max(1, (int) Math.round(scale * frame.width()));
    int height = Math.max(1, (int) Math.round(scale * frame.height()));
    BufferedImage small = new BufferedImage(width, height, type);
    Graphics2D g = small.createGraphics();
    g.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    g.drawImage(ImageEncoder.picture(frame), 0, 0, width, height, null);
    g.dispose();
    return small;
  }

  private static byte[] jpeg(Frame frame) {
    if (Math.max(frame.width(), frame.height()) <= LONGEST_SIDE) {
      return ImageEncoder.jpeg(frame);
    }
    int type = frame.colour() ? BufferedImage.TYPE_3BYTE_BGR : BufferedImage.TYPE_BYTE_GRAY;
    return ImageEncoder.encode(reduced(frame, type), "jpeg");
  }

  private static byte[] maskFor(Frame preview, Separation found) {
    byte[] full = found.mask();
    if (preview.width() == found.width() && preview.height() == found.height()) {
      return full.clone();
    }
    byte[] mask = new byte[preview.width() * preview.height()];
    double step = (double) found.width() / preview.width();
    for (int y = 0, at = 0; y < preview.height(); y++) {
      int row = found.width() * (int) ((y + 0.5) * found.height() / preview.height());
      for (int x = 0; x < preview.width(); x++) {
        mask[at++] = full[row + (int) ((x + 0.5) * step)];
      }
    }
    return mask;
  }
}
