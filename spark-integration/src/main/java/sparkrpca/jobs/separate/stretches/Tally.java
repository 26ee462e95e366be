package sparkrpca.jobs.separate.stretches;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import sparkrpca.Internal;
import sparkrpca.datasets.MaskScore;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.state.SavedState;

/**
 * The counts of a stream, or of a part of one.
 *
 * @param frames how many could be read
 * @param skipped the first of the files that were passed over, frames or not
 */
@Internal
public record Tally(
    long frames, long skippedFrames, List<Skipped> skipped, MaskScore score, Undecoded undecoded)
    implements Serializable {
  public static final Tally NONE = new Tally(0, 0, List.of(), MaskScore.EMPTY, Undecoded.NONE);

  /** Skipped frames past this many are counted but not named. */
  static final int MOST_NAMED = 1000;

  private static final int SCORE_COUNTS = 5;

  public Tally plus(Tally later) {
    return new Tally(
        frames + later.frames,
        skippedFrames + later.skippedFrames,
        later.skipped.isEmpty()
            ? skipped
            : Stream.concat(skipped.stream(), later.skipped.stream())
                .distinct()
                .limit(MOST_NAMED)
                .sorted(Comparator.comparing(Skipped::reason))
                .toList(),
        later.score.frames() == 0 ? score : score.plus(later.score),
        undecoded.plus(later.undecoded));
  }

  public SavedState save() {
    long[] counts = {
      score.frames(),
      score.truePositives(),
      score.falsePositives(),
      score.falseNegatives(),
      score.trueNegatives()
    };
    return new SavedState("tally")
        .put("frames", frames)
        .put("skippedFrames", skippedFrames)
        .put("score", counts)
        .put("undecodedFrames", undecoded.frames())
        .put("undecodedSeconds", undecoded.longestSeconds())
        .putList(
            "skipped",
            skipped,
            it -> new SavedState("skipped").put("file", it.file()).put("reason", it.reason()));
  }

  public static Tally restore(SavedState state) {
    long[] counts = state.getLongs("score", SCORE_COUNTS);
    return new Tally(
        state.getLong("frames"),
        state.getLong("skippedFrames"),
        state.getList("skipped", it -> new Skipped(it.getString("file"), it.getString("reason"))),
        new MaskScore(counts[0], counts[1], counts[2], counts[3], counts[4]),
        new Undecoded(state.getLong("undecodedFrames"), state.getDouble("undecodedSeconds")));
  }
}
