package sparkrpca.jobs.separate.findings;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.events.Event;
import sparkrpca.jobs.separate.stretches.Tally;
import sparkrpca.state.SavedState;

/**
 * All that the driver holds of a stream's results.
 *
 * @param events how many there are of each {@link Event.Kind}
 */
@Internal
public record StreamCounts(Tally tally, long[] events) implements Serializable {

  public long count(Event.Kind kind) {
    return events[List.of(Event.Kind.values()).indexOf(kind)];
  }

  long allEvents() {
    return Arrays.stream(events).sum();
  }

  SavedState save() {
    return tally.save().put("events", events);
  }

  static StreamCounts restore(SavedState state) {
    return new StreamCounts(
        Tally.restore(state), state.getLongs("events", Event.Kind.values().length));
  }
}
