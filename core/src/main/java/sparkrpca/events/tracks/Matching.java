package sparkrpca.events.tracks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Decides which patch continues which track: the best pairs first, each patch and track once. */
final class Matching {
  static final int NONE = -1;

  /** A thing at rest keeps a patch that overlaps it this well, whoever else passes. */
  private static final double UNCHANGED = 0.75;

  /** The most by which the area may change: of a candidate, and of a thing that comes or goes. */
  private static final double CANDIDATE_AREA_RATIO = 5;

  private static final double PASSING_AREA_RATIO = 20;

  /** Patches that do not overlap must be this much alike in area. */
  private static final double APART_AREA_RATIO = 2.5;

  /** How far a first step may reach, as a share of the diagonal: a speck's, and a large thing's. */
  private static final double SPECK_REACH = 0.04;

  private static final double SUBSTANTIAL_REACH = 0.4;

  /** A later step may miss by the thing's size and this share of its length. */
  private static final double SPEED_ERROR = 0.4;

  private record Pair(int track, int patch, double merit) {}

  private Matching() {}

  /** For each track, the index of its patch, or {@link #NONE}. */
  static int[] match(List<Track> tracks, List<Patch> patches, Tick now, Setting setting) {
    List<Pair> pairs = new ArrayList<>();
    for (int t = 0; t < tracks.size(); t++) {
      Track track = tracks.get(t);
      Box expected = expected(track, now, setting);
      for (int p = 0; p < patches.size(); p++) {
        double merit = merit(track, expected, patches.get(p), now, setting);
        if (merit > 0) {
          pairs.add(new Pair(t, p, merit));
        }
      }
    }
    pairs.sort(Comparator.comparingDouble(pair -> -pair.merit));
    int[] matches = new int[tracks.size()];
    Arrays.fill(matches, NONE);
    boolean[] taken = new boolean[patches.size()];
    for (Pair pair : pairs) {
      if (matches[pair.track] == NONE && !taken[pair.patch]) {
        matches[pair.track] = pair.patch;
        taken[pair.patch] = true;
      }
    }
    return matches;
  }

  /** Where a track should be by now. */
  static Box expected(Track track, Tick now, Setting setting) {
    Box last = track.patch().box();
    return track.isAtRest(setting.cadence())
        ? last
        : track.travel().foretell(last, now.since(track.seen()));
  }

  /** From 0 to 1 for a patch nearby, from 1 to 2 for one that overlaps, and more by precedence. */
  private static double merit(Track track, Box expected, Patch patch, Tick now, Setting setting) {
    Patch last = track.patch();
    double ratio = setting.picture().areaRatio(last, patch);
    double overlap = Math.max(patch.box().overlap(expected), patch.box().overlap(last.box()));
    boolean resting = track.isAtRest(setting.cadence());
    boolean moving = track.counts() && !resting;
    if (overlap > 0) {
      boolean coming = !resting && now.since(track.began()) <= setting.cadence().frames(1);
      boolean inSight = now.since(track.seen()) == 1;
      // Where a lost thing should be by now, anything may turn up, such as a drop of rain.
      double alike = moving ? APART_AREA_RATIO : CANDIDATE_AREA_RATIO;
      if (ratio > ((moving || coming) && inSight ? PASSING_AREA_RATIO : alike)) {
        return 0;
      }
      return 1 + overlap + (resting && overlap >= UNCHANGED ? 2 : moving ? 1 : 0);
    }
    boolean ontoText =
        setting.picture().isInTextMargin(patch.box())
            && !setting.picture().isInTextMargin(expected);
    if (resting || ratio > APART_AREA_RATIO || (ontoText && setting.cadence().photographs())) {
      return 0;
    }
    double nearness = 1 - patch.box().distance(expected) / reach(track, now, setting.picture());
    return nearness <= 0 ? 0 : nearness / ratio + (moving && ratio < 2 ? 1 : 0);
  }

  private static double reach(Track track, Tick now, Picture picture) {
    Patch last = track.patch();
    long frames = now.since(track.seen());
    if (track.travel().hasSpeed()) {
      return last.size() + picture.jitter() + SPEED_ERROR * track.travel().speed() * frames;
    }
    return picture.diagonal()
        * (frames == 1 && picture.isSubstantial(last) ? SUBSTANTIAL_REACH : SPECK_REACH);
  }
}
