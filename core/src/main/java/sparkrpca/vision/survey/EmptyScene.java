package sparkrpca.vision.survey;

import java.util.List;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.masks.Rim;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.ConnectedComponents;
import sparkrpca.vision.pixels.Medians;

/**
 * The picture of a view with nothing in front of it. The median of its samples is that wherever
 * things move on; one that lingers is in the median, but seldom at both ends of the time as well.
 */
final class EmptyScene {
  /** Each end is the median of so many samples. */
  static final int END_SAMPLES = 3;

  /** Pictures differ where they are this many units apart, and this many times their usual gap. */
  private static final float DIFFERENT = 10;

  private static final float UNUSUAL = 4;

  /** The mean vote from which a later picture shows what lies behind. */
  private static final float CLEAR_VOTE = 0.15f;

  private EmptyScene() {}

  /** From aligned samples in one light, in order. Spoils them. */
  static float[] of(List<float[]> samples, WorkingSize size, Levels levels) {
    int count = samples.size();
    float[] start = Medians.of(samples.subList(0, END_SAMPLES));
    float[] end = Medians.of(samples.subList(count - END_SAMPLES, count));
    float[] median =
        Medians.inPlace(samples.subList(Math.min(END_SAMPLES - 1, count - END_SAMPLES), count));
    float[] picture = Medians.of(List.of(start, median, end));
    uncover(picture, median, CLEAR_VOTE, size, levels);
    uncover(picture, end, CLEAR_VOTE, size, levels);
    // In doubt, what came later is the object.
    uncover(picture, start, 0, size, levels);
    return picture;
  }

  /**
   * Takes over the patches of another picture whose outline is in this one, by a mean vote from -1
   * to 1. Brighter and darker patches vote apart, which parts a thing from the place it just left.
   */
  private static void uncover(
      float[] picture, float[] other, float leastVote, WorkingSize size, Levels levels) {
    float[] gaps = new float[size.pixels()];
    for (int i = 0; i < gaps.length; i++) {
      gaps[i] = Math.abs(other[i] - picture[i]);
    }
    float level =
        Math.max(DIFFERENT * levels.unit(), UNUSUAL * Levels.quantile(gaps, gaps.length, 0.5f));
    float faint = Rim.FAINT_STEP * levels.unit();
    BitMask taken = new BitMask(size.width(), size.height());
    for (int sign = -1; sign <= 1; sign += 2) {
      for (int i = 0; i < gaps.length; i++) {
        gaps[i] = sign * (other[i] - picture[i]);
      }
      BitMask differs =
          BitMask.above(gaps, level, size.width(), size.height()).majority().dilate(2).erode(2);
      ConnectedComponents patches = new ConnectedComponents(differs);
      double[] votes = new double[patches.count()];
      Rim.forEachCrossing(
          differs,
          patches,
          (patch, inX, inY, outX, outY) -> {
            float own = Rim.step(picture, size, inX, inY, outX, outY);
            float others = Rim.step(other, size, inX, inY, outX, outY);
            votes[patch] += (own - others) / (own + others + faint) - leastVote;
          });
      taken = taken.or(patches.select(patch -> votes[patch] > 0));
    }
    size.forEachEntryRange(
        taken.dilate(2), (from, to) -> System.arraycopy(other, from, picture, from, to - from));
  }
}
