package sparkrpca.datasets;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** A mask or ground-truth image as grey levels, a byte a pixel. */
public record LabelImage(int width, int height, byte[] labels) {

  /** Decodes a grey, palette or colour image; in colour the brightest channel is the label. */
  public static LabelImage decode(byte[] file) throws IOException {
    BufferedImage image =
        ImageIO.read(new MemoryCacheImageInputStream(new ByteArrayInputStream(file)));
    if (image == null) {
      throw new IOException("not a PNG, BMP, JPEG, GIF or TIFF image");
    }
    int width = image.getWidth();
    byte[] labels = new byte[width * image.getHeight()];
    int bands =
        Math.min(image.getRaster().getNumBands(), image.getColorModel().getNumColorComponents());
    int[] row = new int[width];
    // The raster, not getRGB, which would put grey values through a gamma curve.
    for (int band = 0; band < bands; band++) {
      byte[] levels = levels(image, band);
      for (int y = 0; y < image.getHeight(); y++) {
        image.getRaster().getSamples(0, y, width, 1, band, row);
        for (int x = 0, at = y * width; x < width; x++, at++) {
          labels[at] = (byte) Math.max(labels[at] & 0xff, levels[row[x]] & 0xff);
        }
      }
    }
    return new LabelImage(width, image.getHeight(), labels);
  }

  /** The grey level of each value that a band can take. */
  private static byte[] levels(BufferedImage image, int band) throws IOException {
    int bits = image.getSampleModel().getSampleSize(band);
    if (bits > Short.SIZE) {
      throw new IOException("it has " + bits + " bits a value; labels take at most 16");
    }
    byte[] levels = new byte[1 << bits];
    for (int value = 0; value < levels.length; value++) {
      if (image.getColorModel() instanceof IndexColorModel palette) {
        int brighter = Math.max(palette.getRed(value), palette.getGreen(value));
        levels[value] = (byte) Math.max(brighter, palette.getBlue(value));
      } else {
        levels[value] = (byte) (value * 255 / (levels.length - 1));
      }
    }
    return levels;
  }
}
