package sparkrpca.vision;

/** One kind of residual: luma, chroma or texture. */
final class Channel {
  /** What each pixel of the background has shown of it. */
  final float[] variance;

  /** Its squares in the row last measured. */
  final float[] squares;

  /** Those over what is tolerated: about 1 where foreground begins. */
  final float[] scores;

  Channel(int width, int height) {
    variance = new float[width * height];
    squares = new float[width];
    scores = new float[width];
  }
}
