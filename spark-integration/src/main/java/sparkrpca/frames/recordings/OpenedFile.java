package sparkrpca.frames.recordings;

import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.Exif;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.frames.clips.Clip;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.clips.VideoClip;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.layouts.ClockReading;
import sparkrpca.frames.layouts.NameClocks;
import sparkrpca.storage.Storage;

/**
 * A video, a stack or a folder of images, with all that joining it to others needs.
 *
 * @param readings a video's time, or each photograph's; null where there is none
 * @param ends its first and last pictures, if they were asked for
 * @param rateIsGuessed whether its frame rate was stated by neither the file nor the user
 */
record OpenedFile(
    Clip clip,
    List<@Nullable ClockReading> readings,
    ClockSource source,
    List<Sketch> ends,
    boolean rateIsGuessed)
    implements Serializable {

  /** Once this many photographs at the start have no EXIF time, the rest are not looked into. */
  private static final int ENOUGH_UNDATED = 3;

  /** A container with an earlier time holds the start of its epoch. */
  private static final int FIRST_YEAR = 1980;

  /**
   * Indexes an input.
   *
   * @param named the time in a video's path
   * @param pictures whether to decode its ends
   */
  static OpenedFile open(
      Storage storage, Input input, @Nullable ClockReading named, double rate, boolean pictures) {
    Clip clip = Clip.open(storage, input, rate);
    List<@Nullable ClockReading> readings = new ArrayList<>();
    ClockSource source = ClockSource.NAME;
    if (!input.images().isEmpty()) {
      readings.addAll(NameClocks.ofAll(input.imagePaths()));
      if (readings.isEmpty()) {
        source = ClockSource.EXIF;
        readExif(storage, input, readings);
      }
    } else if (clip instanceof VideoClip video) {
      VideoIndex index = video.index().counted(storage);
      List<Sketch> ends =
          pictures ? ends(storage, new VideoClip(input.stream(), index)) : List.of();
      return ofVideo(input, named, new IndexShelf.Indexed(0, index, ends, null));
    } else {
      readings.add(named);
    }
    return new OpenedFile(
        clip,
        readings,
        readings.stream().anyMatch(Objects::nonNull) ? source : ClockSource.NONE,
        pictures ? ends(storage, clip) : List.of(),
        false);
  }

  static OpenedFile ofVideo(Input input, @Nullable ClockReading named, IndexShelf.Indexed video) {
    ClockReading created = stated(video.index().timing().created());
    boolean byName = named != null && (named.certain() || created == null);
    ClockSource otherwise = created == null ? ClockSource.NONE : ClockSource.CONTAINER;
    return new OpenedFile(
        video.clip(input.stream()),
        Collections.singletonList(byName ? named : created),
        byName ? ClockSource.NAME : otherwise,
        video.ends(),
        video.index().timing().guessed());
  }

  private static void readExif(
      Storage storage, Input input, List<@Nullable ClockReading> readings) {
    boolean any = false;
    for (String path : input.imagePaths()) {
      ClockReading taken = null;
      try {
        taken = any || readings.size() < ENOUGH_UNDATED ? stated(Exif.taken(storage, path)) : null;
      } catch (UncheckedIOException e) {
        // It is named when it is read as a frame.
        Skipped.rethrowIfPassing(e);
      }
      any |= taken != null;
      readings.add(taken);
    }
  }

  private static @Nullable ClockReading stated(String text) {
    return ClockReading.parse(text).filter(it -> it.local().getYear() >= FIRST_YEAR).orElse(null);
  }

  private static List<Sketch> ends(Storage storage, Clip clip) {
    List<Sketch> ends = new ArrayList<>();
    try (FrameReader reader = clip.reader(storage, Image.Layout.PLANES)) {
      for (long number : new long[] {0, clip.frames() - 1}) {
        DecodedFrame frame = reader.read(number);
        if (frame != null && frame.image() != null) {
          ends.add(Sketch.of(frame.image().toFrame()));
        }
      }
    }
    return ends;
  }
}
