package sparkrpca.vision.scene;

import java.util.ArrayList;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.evidence.Tolerance;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Shift;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.motion.Neighbour;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.Blur;
import sparkrpca.vision.pixels.ConnectedComponents;
import sparkrpca.vision.pixels.Medians;

/**
 * The scene of a travelling camera, which no model outlasts. A frame's neighbours are warped onto
 * it; their median is its background, and their spread its noise. It keeps nothing between frames.
 */
@Internal
public final class MovingScene {
  /** A pixel is judged if at least so many neighbours saw it. */
  private static final int LEAST_VIEWS = 2;

  /**
   * Stands in for what a neighbour did not see, with each sign in turn, which leaves the median.
   */
  private static final float FAR = 1e6f;

  /** The spread is averaged within so many pixels. */
  private static final int SPREAD_RADIUS = 8;

  /** A warp is never exact, so edges are tolerated as on a still camera that shakes this much. */
  private static final double MISMATCH = 0.9;

  /**
   * A patch is an overlay if it differs from itself in place by under this share of its contrast.
   */
  private static final double OVERLAY_CHANGE = 0.35;

  private final WorkingSize size;
  private final Detector detector;
  private final List<float[]> planes = new ArrayList<>();

  public MovingScene(SeparatorSettings settings, SceneParts parts, WorkingSize size) {
    this.size = size;
    detector = new Detector(size, settings.sensitivity(), parts);
  }

  public Outcome separate(float[] frame, boolean deep, List<Neighbour> neighbours) {
    float[] missed = new float[frame.length];
    List<float[]> stack = warp(neighbours, missed);
    float[] background = stack.isEmpty() ? frame.clone() : Medians.inPlace(stack).clone();
    for (int i = 0; i < frame.length; i++) {
      background[i] = neighbours.size() - missed[i] < LEAST_VIEWS ? frame[i] : background[i];
    }
    Levels levels = Levels.UNKNOWN.next(background, frame, size.pixels(), deep);
    detector.compare(frame, background, spread(stack, background), levels);
    Tolerance tolerance = detector.tolerance(levels, MISMATCH);
    Detector.Detection found =
        detector.detect(levels, tolerance, new BitMask(size.width(), size.height()));
    return new Outcome(
        () ->
            detector.trim(
                withoutOverlays(found.mask(), frame, background, neighbours), found.evidence()),
        frame,
        background,
        Shift.NONE,
        levels,
        1,
        true);
  }

  /** Drops the patches that the neighbours show in the very same place, as a logo or a border. */
  private BitMask withoutOverlays(
      BitMask mask, float[] frame, float[] background, List<Neighbour> neighbours) {
    ConnectedComponents patches = new ConnectedComponents(mask);
    double[] inPlace = new double[patches.count()];
    double[] behind = new double[patches.count()];
    patches.forEachPixel(
        mask,
        (patch, x, y) -> {
          int i = y * size.width() + x;
          for (Neighbour neighbour : neighbours) {
            inPlace[patch] += Math.abs(frame[i] - neighbour.luma(i));
            behind[patch] += Math.abs(frame[i] - background[i]);
          }
        });
    return patches.select(patch -> inPlace[patch] > OVERLAY_CHANGE * behind[patch]);
  }

  /** Also counts, for each entry, the neighbours that did not see it. */
  private List<float[]> warp(List<Neighbour> neighbours, float[] missed) {
    float[] scratch = new float[missed.length];
    for (int k = 0; k < neighbours.size(); k++) {
      if (planes.size() == k) {
        planes.add(new float[missed.length]);
      }
      float[] plane = planes.get(k);
      neighbours.get(k).warp(size, scratch, plane);
      for (int i = 0; i < plane.length; i++) {
        if (Float.isNaN(plane[i])) {
          plane[i] = (int) missed[i]++ % 2 == 0 ? -FAR : FAR;
        }
      }
    }
    return planes.subList(0, neighbours.size());
  }

  /** The square of the neighbours' median deviation, averaged around each pixel. */
  private float[] spread(List<float[]> stack, float[] background) {
    float[] spread = new float[size.pixels()];
    if (stack.isEmpty()) {
      return spread;
    }
    for (float[] plane : stack) {
      for (int i = 0; i < spread.length; i++) {
        plane[i] = Math.abs(plane[i]) == FAR ? plane[i] : Math.abs(plane[i] - background[i]);
      }
    }
    float[] deviations = Medians.inPlace(stack);
    for (int i = 0; i < spread.length; i++) {
      spread[i] = Math.abs(deviations[i]) == FAR ? 0 : deviations[i];
    }
    Blur.box(spread, size.width(), size.height(), SPREAD_RADIUS);
    for (int i = 0; i < spread.length; i++) {
      spread[i] *= spread[i];
    }
    return spread;
  }
}
