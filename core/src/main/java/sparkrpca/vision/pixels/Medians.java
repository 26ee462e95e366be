package sparkrpca.vision.pixels;

import java.util.List;
import sparkrpca.Internal;

/** The median of several planes at every pixel, which is their l1 fit by one picture. */
@Internal
public final class Medians {
  private Medians() {}

  /** A new plane. */
  public static float[] of(List<float[]> planes) {
    return inPlace(planes.stream().map(float[]::clone).toList());
  }

  /** One of the planes, all of which it spoils. */
  public static float[] inPlace(List<float[]> planes) {
    return select(planes, planes.size() / 2);
  }

  /**
   * Sorts every pixel at once, with no branch, up to a rank, and returns the plane of that rank.
   */
  public static float[] select(List<float[]> planes, int rank) {
    for (int low = 0; low <= rank; low++) {
      for (float[] other : planes.subList(low + 1, planes.size())) {
        order(planes.get(low), other);
      }
    }
    return planes.get(rank);
  }

  private static void order(float[] low, float[] high) {
    for (int i = 0; i < low.length; i++) {
      float least = Math.min(low[i], high[i]);
      high[i] = Math.max(low[i], high[i]);
      low[i] = least;
    }
  }
}
