package sparkrpca.datasets;

import java.io.Serializable;

/**
 * Pixel counts of masks against labels, pooled as changedetection.net pools them. Label 255 is
 * foreground, 0 to 50 (50 is shadow) background, and anything between is not scored.
 */
public record MaskScore(
    long frames, long truePositives, long falsePositives, long falseNegatives, long trueNegatives)
    implements Serializable {

  /** The score of no frames. */
  public static final MaskScore EMPTY = new MaskScore(0, 0, 0, 0, 0);

  private static final int FOREGROUND = 255;
  private static final int SHADOW = 50;

  /** Scores one frame. Both take a byte a pixel; a mask is foreground from 128 up. */
  public static MaskScore of(byte[] mask, byte[] labels) {
    if (mask.length != labels.length) {
      throw new IllegalArgumentException(mask.length + " pixels against " + labels.length);
    }
    long objects = 0;
    long hits = 0;
    long background = 0;
    long alarms = 0;
    for (int i = 0; i < mask.length; i++) {
      int label = labels[i] & 0xff;
      int marked = mask[i] >>> 31;
      if (label == FOREGROUND) {
        objects++;
        hits += marked;
      } else if (label <= SHADOW) {
        background++;
        alarms += marked;
      }
    }
    return new MaskScore(1, hits, alarms, objects - hits, background - alarms);
  }

  public MaskScore plus(MaskScore other) {
    return new MaskScore(
        frames + other.frames,
        truePositives + other.truePositives,
        falsePositives + other.falsePositives,
        falseNegatives + other.falseNegatives,
        trueNegatives + other.trueNegatives);
  }

  /** The pixels labelled foreground. */
  public long foregroundPixels() {
    return truePositives + falseNegatives;
  }

  /** The pixels labelled foreground or background. */
  public long scoredPixels() {
    return foregroundPixels() + falsePositives + trueNegatives;
  }

  public double precision() {
    return ratio(truePositives, truePositives + falsePositives);
  }

  public double recall() {
    return ratio(truePositives, foregroundPixels());
  }

  /** 2TP / (2TP + FP + FN); 1 where there was nothing to find and nothing was marked. */
  public double f() {
    return ratio(2 * truePositives, 2 * truePositives + falsePositives + falseNegatives);
  }

  private static double ratio(long part, long whole) {
    return whole == 0 ? 1 : (double) part / whole;
  }
}
