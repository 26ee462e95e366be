package sparkrpca.vision.evidence;

import sparkrpca.Internal;

/** One kind of residual: luma, chroma or texture. */
@Internal
public final class Channel {
  /** What each pixel of the background has shown of it. */
  public final float[] variance;

  /** Its squares in the run last measured. */
  final float[] squares;

  Channel(int width, int height) {
    variance = new float[width * height];
    squares = new float[width];
  }
}
