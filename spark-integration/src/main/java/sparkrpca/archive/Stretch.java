package sparkrpca.archive;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.archive.ArchiveSeparator;

/**
 * One task's share of a recording: frames {@code from} to {@code to}, the latter excluded.
 *
 * @param clip the recording, or a slice of it that reaches to either side of these frames
 */
@Internal
public record Stretch(Recording clip, long from, long to) implements Serializable {

  /** A whole recording as one task. */
  public static Stretch whole(Recording recording) {
    return new Stretch(recording, 0, recording.frames());
  }

  /** The tasks for whole recordings. A causal run cannot be cut. */
  public static List<Stretch> plan(
      List<Stretch> wholes, SeparatorSettings settings, boolean causal) {
    // Longest first, so that no core is left alone with a long one at the end.
    return wholes.stream()
        .flatMap(whole -> (causal ? List.of(whole) : whole.split(settings)).stream())
        .sorted(Comparator.comparingLong(s -> -s.length() * s.clip().width() * s.clip().height()))
        .toList();
  }

  /**
   * Equal parts that follow from the frames alone, so that neither the number of cores nor the ends
   * of files change a result.
   */
  public List<Stretch> split(SeparatorSettings settings) {
    long parts = (to - from - 1) / longest() + 1;
    // Cores come in pairs, and an odd part would run alone.
    parts += parts > 1 ? parts % 2 : 0;
    long context = ArchiveSeparator.reach(settings);
    List<Stretch> stretches = new ArrayList<>();
    for (long part = 0; part < parts; part++) {
      long begin = from + (to - from) * part / parts;
      long end = from + (to - from) * (part + 1) / parts;
      stretches.add(
          new Stretch(clip.slice(Math.max(0, begin - context), end + context), begin, end));
    }
    return stretches;
  }

  /** The most frames that are separated in one go. */
  public int longest() {
    return ArchiveSeparator.stretchFrames(clip.width(), clip.height());
  }

  public long length() {
    return to - from;
  }
}
