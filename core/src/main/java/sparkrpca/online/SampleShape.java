package sparkrpca.online;

import java.io.Serializable;
import sparkrpca.Limits;

/**
 * The layout of a tracker's samples.
 *
 * @param features the length of a sample
 * @param width of the picture that a sample starts with, row after row; 0 if it is no picture
 * @param height of that picture; any values after it are its chroma planes
 */
public record SampleShape(int features, int width, int height) implements Serializable {
  public SampleShape {
    Limits.checkFeatures(features);
    if (width < 0 || height < 0 || (long) width * height > features) {
      throw new IllegalArgumentException(
          "a " + width + "x" + height + " picture does not fit in " + features + " features");
    }
  }

  /** Samples that are plain vectors. */
  public static SampleShape vector(int features) {
    return new SampleShape(features, 0, 0);
  }

  /** Whether samples are video frames. */
  public boolean isPicture() {
    return width > 0 && height > 0;
  }
}
