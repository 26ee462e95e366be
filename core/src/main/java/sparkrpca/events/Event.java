package sparkrpca.events;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import sparkrpca.Internal;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.state.SavedState;

/**
 * Something that happened before a camera.
 *
 * @param number unique among the camera's events, from 1
 * @param box around all that took part; empty for a scene change
 * @param objects how many things took part
 * @param share of the picture that they covered at the peak
 * @param peak the frame that shows it best, or {@link #NO_PEAK}
 * @param paths a few boxes along each of its first few tracks
 */
@Internal
public record Event(
    long number,
    Kind kind,
    Stamp first,
    Stamp last,
    Picture picture,
    Box box,
    int objects,
    double share,
    long peak,
    List<List<Box>> paths)
    implements Serializable {

  public static final long NO_PEAK = -1;

  /** What happened. */
  public enum Kind {
    /** Things moved, from the first movement to the last. */
    ACTIVITY,
    /** A thing lay still, from when it came to rest until it was last seen. */
    STOPPED,
    /** The model restarted, from where the change began to where it was noticed. */
    SCENE_CHANGE;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    public static Kind restore(SavedState state) {
      for (Kind kind : values()) {
        if (kind.label().equals(state.kind())) {
          return kind;
        }
      }
      throw state.damaged("it is no kind of event");
    }
  }

  /** A part of it, or the same in other numbers. */
  public Event during(Stamp from, Stamp to, long peakFrame) {
    return new Event(number, kind, from, to, picture, box, objects, share, peakFrame, paths);
  }

  public SavedState save() {
    return new SavedState(kind.label())
        .put("number", number)
        .put("first", first.save())
        .put("last", last.save())
        .put("picture", picture.save())
        .put("box", box.pack())
        .put("objects", objects)
        .put("share", share)
        .put("peak", peak)
        .putList("paths", paths, path -> new SavedState("path").put("boxes", Box.pack(path)));
  }

  public static Event restore(SavedState state) {
    return new Event(
        state.getLong("number"),
        Kind.restore(state),
        Stamp.restore(state.getChild("first")),
        Stamp.restore(state.getChild("last")),
        Picture.restore(state.getChild("picture")),
        Box.restore(state, "box"),
        state.getInt("objects", 0, Integer.MAX_VALUE),
        state.getDouble("share"),
        state.getLong("peak"),
        state.getList("paths", path -> Box.restoreAll(path, "boxes")));
  }
}
