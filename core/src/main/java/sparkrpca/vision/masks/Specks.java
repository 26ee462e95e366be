package sparkrpca.vision.masks;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.ConnectedComponents;

/**
 * Finds things too small or faint to be believed in one frame: a far car, a light in the sky. Noise
 * makes such specks too, but only a thing makes one that moves steadily from frame to frame.
 */
@Internal
public class Specks {
  /** The deviations at which a pixel is part of a speck. */
  private static final float CUT = 3;

  /**
   * The squared deviations that a speck's pixels must add up to, and those that need no more proof.
   */
  private static final float FAINT_ENERGY = 30;

  private static final float BRIGHT_ENERGY = 300;

  /** In units: the deviation that even a quiet pixel is taken to have. */
  private static final float FLOOR = 2.5f;

  /** The most pixels of a speck, and of one that may need no proof. */
  private static final int LARGEST_AREA = 100;

  private static final int POINT_AREA = 4;

  /** More specks than this are weather or a change of light, and would link by chance. */
  private static final int MOST_SPECKS = 60;

  /** In pixels a frame. */
  private static final float FASTEST = 8;

  /** How far, in pixels, a speck may be from where its trail leads. */
  private static final float STRAY = 1.5f;

  /** A trail is believed once it has so many specks and has come so many pixels. */
  private static final int LEAST_SIGHTINGS = 5;

  private static final float LEAST_WAY = 3;

  private static final int TRAIL_FIELDS = 7;

  private List<Trail> trails = new ArrayList<>();

  /** A speck of the last frame, its speed, and the way that it has come over its sightings. */
  private record Trail(
      float x, float y, float speedX, float speedY, float wayX, float wayY, float sightings) {
    static Trail startingAt(float x, float y) {
      return new Trail(x, y, 0, 0, 0, 0, 1);
    }

    boolean leadsTo(float toX, float toY) {
      double allowed = sightings == 1 ? FASTEST : STRAY + length(speedX, speedY) / 4;
      return miss(toX, toY) <= allowed;
    }

    double miss(float toX, float toY) {
      return length(x + speedX - toX, y + speedY - toY);
    }

    Trail to(float toX, float toY) {
      float rate = 1 / Math.min(sightings, LEAST_SIGHTINGS);
      return new Trail(
          toX,
          toY,
          speedX + rate * (toX - x - speedX),
          speedY + rate * (toY - y - speedY),
          wayX + toX - x,
          wayY + toY - y,
          sightings + 1);
    }

    boolean believed() {
      return sightings >= LEAST_SIGHTINGS && hasTravelled();
    }

    boolean hasTravelled() {
      return length(wayX, wayY) >= LEAST_WAY;
    }
  }

  /** The believed specks of the next frame, away from the objects already found in it. */
  public BitMask find(FrameEvidence frame, BitMask objects) {
    Residuals r = frame.residuals();
    float floor = (float) Math.pow(FLOOR * frame.levels().unit(), 2);
    float scale = frame.tolerance().leniency();
    BitMask odd = r.beyond(floor, scale * CUT * CUT).minus(objects);
    ConnectedComponents patches = new ConnectedComponents(odd);
    double[] area = patches.areas();
    // What reaches up to an object is the rest of its shadow or its blur, and moves as steadily.
    double[] touching = patches.sum(objects.dilate(1)::countRun);
    double[] energy =
        patches.sum(
            patch -> area[patch] <= LARGEST_AREA && touching[patch] == 0,
            (y, from, to) -> r.energy(y, from, to, floor) / scale);
    IntPredicate isSpeck = patch -> energy[patch] >= FAINT_ENERGY;
    int[] specks = IntStream.range(0, area.length).filter(isSpeck).toArray();
    List<Trail> last = trails;
    trails = new ArrayList<>();
    boolean[] believed = new boolean[area.length];
    if (specks.length <= MOST_SPECKS) {
      double[] xs = patches.sum(isSpeck, (y, from, to) -> (to - from) * (from + to) / 2.0);
      double[] ys = patches.sum(isSpeck, (y, from, to) -> (to - from) * y);
      for (int speck : specks) {
        Trail trail =
            extend(last, (float) (xs[speck] / area[speck]), (float) (ys[speck] / area[speck]));
        trails.add(trail);
        boolean fresh =
            trail.sightings == 1
                ? !frame.expected().get((int) trail.x, (int) trail.y)
                : length(trail.speedX, trail.speedY) >= 1;
        believed[speck] =
            trail.believed()
                || (fresh && area[speck] <= POINT_AREA && energy[speck] >= BRIGHT_ENERGY);
      }
    }
    return patches.select(patch -> believed[patch]);
  }

  /** Whether a speck is on its way, so that its trail needs the very next frame. */
  public boolean follows() {
    return trails.stream().anyMatch(trail -> trail.sightings > 1 && trail.hasTravelled());
  }

  /** After frames in reverse, the trails lead the other way. */
  public void turn() {
    trails.replaceAll(
        t ->
            new Trail(
                t.x + t.speedX,
                t.y + t.speedY,
                -t.speedX,
                -t.speedY,
                -t.wayX,
                -t.wayY,
                t.sightings));
  }

  private float[] save() {
    FloatBuffer values = FloatBuffer.allocate(TRAIL_FIELDS * trails.size());
    trails.forEach(
        t -> values.put(new float[] {t.x, t.y, t.speedX, t.speedY, t.wayX, t.wayY, t.sightings}));
    return values.array();
  }

  public void saveTo(SavedState scene) {
    scene.put("trailCount", trails.size()).put("trails", save());
  }

  /** Release 1.0 saved no trails. */
  public void restoreFrom(SavedState scene) {
    if (scene.has("trails")) {
      FloatBuffer in =
          FloatBuffer.wrap(
              scene.getFloats(
                  "trails", (long) TRAIL_FIELDS * scene.getInt("trailCount", 0, MOST_SPECKS)));
      while (in.hasRemaining()) {
        trails.add(new Trail(in.get(), in.get(), in.get(), in.get(), in.get(), in.get(), in.get()));
      }
    }
  }

  /** Math.hypot guards against overflow, at many times the cost. */
  private static double length(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }

  /** Continues the trail that leads here, a proven one before a new one, or starts one. */
  private static Trail extend(List<Trail> trails, float x, float y) {
    return trails.stream()
        .filter(trail -> trail.leadsTo(x, y))
        .min(
            Comparator.comparing((Trail trail) -> trail.sightings == 1)
                .thenComparingDouble(trail -> trail.miss(x, y)))
        .map(trail -> trail.to(x, y))
        .orElseGet(() -> Trail.startingAt(x, y));
  }
}
