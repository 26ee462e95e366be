package sparkrpca;

/** The largest inputs accepted. Past one, the refusal comes before anything large is allocated. */
@Internal
public final class Limits {
  /** Pixels in a frame: above 8K video and 60-megapixel stills. */
  public static final int FRAME_PIXELS = 1 << 26;

  /** Values in a sample. */
  public static final int FEATURES = 1 << 25;

  /** Columns of a basis. */
  public static final int RANK = 1000;

  /** Bytes of one saved state. */
  public static final int STATE_BYTES = 1 << 30;

  private Limits() {}

  /** Refuses a frame size that is empty or past the limit. */
  public static void checkFrame(String name, int width, int height) {
    if (width < 1 || height < 1 || (long) width * height > FRAME_PIXELS) {
      throw new InputException(
          "%s is %sx%s; a frame may have 1 to %s pixels"
              .formatted(name, width, height, FRAME_PIXELS));
    }
  }

  /** Refuses a sample length that is empty or past the limit. */
  public static void checkFeatures(long features) {
    if (features < 1 || features > FEATURES) {
      throw new InputException(
          "a sample has %s features; it may have 1 to %s".formatted(features, FEATURES));
    }
  }

  /** Refuses a rank bound that is not positive or past the limit. */
  public static void checkRank(int maxRank) {
    if (maxRank < 1 || maxRank > RANK) {
      throw new IllegalArgumentException("maxRank is " + maxRank + "; it must be 1 to " + RANK);
    }
  }

  /** Refuses work whose arrays cannot fit in this JVM's heap, stating what it needs. */
  public static void checkHeap(String what, long bytes) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap) {
      throw new InputException(
          "%s needs about %s MB but the heap is %s MB; give the JVM more memory"
              .formatted(what, bytes >> 20, heap >> 20));
    }
  }
}
