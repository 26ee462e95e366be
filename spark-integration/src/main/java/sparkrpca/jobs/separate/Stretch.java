package sparkrpca.jobs.separate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.frames.clips.Clip;
import sparkrpca.vision.archive.ArchiveSeparator;

/**
 * One task's share of a stream: frames {@code from} to {@code to}, the latter excluded.
 *
 * @param position of the stream among all
 * @param truth the folder of its ground truth
 */
record Stretch(int position, Clip clip, long from, long to, @Nullable String truth)
    implements Serializable {

  /** A whole stream as one task. */
  static Stretch whole(int position, Clip clip, @Nullable String truth) {
    return new Stretch(position, clip, 0, clip.seekable() ? clip.frames() : Long.MAX_VALUE, truth);
  }

  /** Equal parts that follow from the input alone, so the number of cores changes no result. */
  List<Stretch> split() {
    if (!clip.seekable()) {
      return List.of(this);
    }
    long parts = (to - from - 1) / longest() + 1;
    // Cores come in pairs, and an odd part would run alone.
    parts += parts > 1 ? parts % 2 : 0;
    int context = ArchiveSeparator.contextFrames();
    List<Stretch> stretches = new ArrayList<>();
    for (long part = 0; part < parts; part++) {
      long begin = from + (to - from) * part / parts;
      long end = from + (to - from) * (part + 1) / parts;
      stretches.add(
          new Stretch(
              position,
              clip.slice(Math.max(0, begin - context), end + context),
              begin,
              end,
              truth));
    }
    return stretches;
  }

  /** The most frames that are separated in one go. */
  int longest() {
    return ArchiveSeparator.stretchFrames(clip.width(), clip.height());
  }

  /** Its frames, as far as known. */
  long length() {
    return Math.min(to, clip.frames()) - from;
  }
}
