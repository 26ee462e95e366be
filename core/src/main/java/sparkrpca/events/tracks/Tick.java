package sparkrpca.events.tracks;

import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/**
 * A frame as the tracker counts it. A source's own numbers may step by any amount.
 *
 * @param count the frames seen before it
 */
@Internal
public record Tick(long count, Stamp stamp) {
  public long since(Tick earlier) {
    return count - earlier.count;
  }

  public Tick earlier(Tick other) {
    return other.count < count ? other : this;
  }

  public Tick later(Tick other) {
    return other.count > count ? other : this;
  }

  public SavedState save() {
    return stamp.save().put("count", count);
  }

  public static Tick restore(SavedState state) {
    return new Tick(state.getLong("count"), Stamp.restore(state));
  }
}
