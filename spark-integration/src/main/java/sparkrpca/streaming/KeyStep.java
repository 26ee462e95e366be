package sparkrpca.streaming;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import org.apache.spark.api.java.function.FlatMapGroupsWithStateFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.GroupState;
import org.jspecify.annotations.Nullable;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;
import sparkrpca.streaming.order.ReorderBuffer;
import sparkrpca.streaming.order.ReorderBuffer.Waiting;
import sparkrpca.streaming.order.ReorderPolicy;

/**
 * One key's turn in a micro-batch. It depends only on the stored state, the set of rows and the
 * micro-batch's logged time, so a retried, speculative or replayed task comes to the same.
 *
 * @param settings an encoded state of all that a checkpoint is bound to
 */
record KeyStep(
    Processor processor, RowNames names, ReorderPolicy policy, byte[] settings, ColumnOrder columns)
    implements FlatMapGroupsWithStateFunction<Row, Row, Row, Row> {
  /** The field of the guard's state that holds the {@link ColumnOrder}. Release 1.0 has none. */
  private static final String COLUMNS = "columns";

  @Override
  public Iterator<Row> call(Row group, Iterator<Row> envelopes, GroupState<Row> store) {
    if (StreamingRun.isGuard(group)) {
      guard(store);
      return Collections.emptyIterator();
    }
    String key = StreamingRun.key(group);
    long now = store.getCurrentProcessingTimeMs();
    KeyState before =
        store.exists()
            ? KeyState.of(store.get(), key)
            : new KeyState(null, new ReorderBuffer<>(), now);
    long lastHeard = store.hasTimedOut() ? before.lastHeard() : now;
    boolean expired = policy.idleSeconds() > 0 && now - lastHeard >= policy.idleMillis();
    boolean flush = expired || (store.hasTimedOut() && !policy.waitWhenQuiet());

    List<Row> outcomes = new ArrayList<>();
    List<Waiting<Row>> due =
        before
            .buffer()
            .advance(
                arrivals(envelopes, now, outcomes),
                flush ? 0 : policy.reorderRows(),
                now - policy.reorderMillis(),
                (row, why) ->
                    outcomes.add(Outcomes.misplaced(why, names, key, row.number(), row.row())));
    SavedState model = due.isEmpty() ? before.model() : answer(key, before.model(), due, outcomes);

    if (expired) {
      store.remove();
    } else {
      KeyState after = new KeyState(model, before.buffer(), lastHeard);
      store.update(after.toRow());
      setTimer(store, after);
    }
    return outcomes.iterator();
  }

  private void guard(GroupState<Row> store) {
    String recorded = null;
    if (store.exists()) {
      SavedState saved = KeyState.decode(store.get(), "the checkpoint's record of its settings");
      recorded = saved.has(COLUMNS) ? saved.getString(COLUMNS) : null;
      SettingsCheck.require(saved, settingsWith(recorded), "the checkpoint");
    }
    if (recorded != null) {
      columns.requireAs(recorded);
    }
    if (!columns.save().equals(recorded)) {
      store.update(KeyState.encode(settingsWith(columns.save()), List.of()));
    }
  }

  private SavedState settingsWith(@Nullable String order) {
    SavedState current = StateFormat.decode(settings, "the query's settings");
    return order == null ? current : current.put(COLUMNS, order);
  }

  private static List<Waiting<Row>> arrivals(
      Iterator<Row> envelopes, long now, List<Row> outcomes) {
    List<Waiting<Row>> arrivals = new ArrayList<>();
    while (envelopes.hasNext()) {
      Row envelope = envelopes.next();
      Row row = Envelope.row(envelope);
      if (Envelope.hasNumber(envelope)) {
        arrivals.add(new Waiting<>(Envelope.number(envelope), Envelope.digest(envelope), now, row));
      } else {
        outcomes.add(Outcomes.unnumbered(Envelope.key(envelope), row));
      }
    }
    return arrivals;
  }

  private @Nullable SavedState answer(
      @Nullable String key,
      @Nullable SavedState saved,
      List<Waiting<Row>> due,
      List<Row> outcomes) {
    try (Processor.Model model = processor.open(key, saved)) {
      for (Waiting<Row> row : due) {
        outcomes.add(Outcomes.answer(model, names, key, row.number(), row.row()));
      }
      Row epilogue = model.epilogue();
      if (epilogue != null) {
        outcomes.add(Outcomes.epilogue(epilogue));
      }
      return model.save();
    }
  }

  /** A timer only wakes the key; the times in its state decide what happens then. */
  private void setTimer(GroupState<Row> store, KeyState state) {
    OptionalLong heldSince = state.buffer().held().stream().mapToLong(Waiting::arrival).min();
    long wake = policy.idleSeconds() > 0 ? state.lastHeard() + policy.idleMillis() : Long.MAX_VALUE;
    if (heldSince.isPresent()) {
      long overdue = heldSince.getAsLong() + policy.reorderMillis();
      wake = policy.waitWhenQuiet() ? Math.min(wake, overdue) : 1;
    }
    if (wake == Long.MAX_VALUE) {
      return;
    }
    if (policy.waitWhenQuiet()) {
      store.setTimeoutDuration(Math.max(1, wake - store.getCurrentProcessingTimeMs()));
    } else {
      store.setTimeoutTimestamp(Math.max(wake, store.getCurrentWatermarkMs()));
    }
  }
}
