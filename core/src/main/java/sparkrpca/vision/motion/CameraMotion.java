package sparkrpca.vision.motion;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** The camera's motion from one frame to the next: the one that most tracked points share. */
final class CameraMotion {
  private static final int DRAWS = 40;

  /** A point agrees with a motion that misses it by under this squared distance, in pixels. */
  private static final double AGREES = 0.5;

  /** So much of the picture must agree, or it is an object that moves. */
  private static final double LEAST_COVER = 0.2;

  /** Near and far things part by up to this share of the motion, and still count as background. */
  private static final double PARALLAX = 0.08;

  private static final int REFITS = 3;

  private CameraMotion() {}

  /** Empty at a cut, and where the picture has too little texture to tell. */
  static Optional<Homography> between(Pyramid from, Pyramid to, Homography guess) {
    List<Homography.Match> matches = new PointTracker().track(from, to, guess);
    double least = LEAST_COVER * PointTracker.COLUMNS * PointTracker.ROWS;
    if (matches.size() < least) {
      return Optional.empty();
    }
    SplittableRandom random = new SplittableRandom(1);
    Homography best = Homography.IDENTITY;
    double bestCost = cost(best, matches);
    for (int draw = 0; draw < DRAWS; draw++) {
      Homography drawn =
          Homography.fit(random.ints(3, 0, matches.size()).mapToObj(matches::get).toList(), false);
      double cost = cost(drawn, matches);
      if (cost < bestCost) {
        best = drawn;
        bestCost = cost;
      }
    }
    for (int refit = 0; refit < REFITS; refit++) {
      Homography last = best;
      double tolerance =
          AGREES + Math.pow(PARALLAX * last.displacement(from.width(), from.height()), 2);
      List<Homography.Match> agreeing =
          matches.stream().filter(match -> last.miss(match) < tolerance).toList();
      if (agreeing.size() < least) {
        return Optional.empty();
      }
      best = Homography.fit(agreeing, true);
    }
    return Optional.of(best);
  }

  private static double cost(Homography motion, List<Homography.Match> matches) {
    double cost = 0;
    for (Homography.Match match : matches) {
      cost += Math.min(AGREES, motion.miss(match));
    }
    return cost;
  }
}
