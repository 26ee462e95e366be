package sparkrpca.streaming;

import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;
import sparkrpca.streaming.order.ReorderBuffer;

/**
 * What the state store holds for a key: {@code state}, all of ours in {@link StateFormat}, and
 * {@code held}, the user's rows that wait behind a gap, which Spark encodes.
 *
 * @param model null until the key's first row is answered
 * @param lastHeard the time of the last micro-batch that had rows of the key, in milliseconds
 */
record KeyState(@Nullable SavedState model, ReorderBuffer<Row> buffer, long lastHeard) {
  static final String STATE = "state";

  private static final String KIND = "key";

  // Where the schema puts each field.
  private static final int STATE_AT = 0;
  private static final int HELD_AT = 1;

  static StructType schema(StructType row) {
    return new StructType()
        .add(STATE, DataTypes.BinaryType)
        .add("held", DataTypes.createArrayType(row));
  }

  static KeyState of(Row stored, @Nullable String key) {
    SavedState state = decode(stored, "the checkpoint's state of " + key).expect(KIND);
    return new KeyState(
        state.has("model") ? state.getChild("model") : null,
        ReorderBuffer.restore(state.getChild("buffer"), stored.getList(HELD_AT)),
        state.getLong("lastHeard"));
  }

  static SavedState decode(Row stored, String name) {
    return StateFormat.decode((byte[]) stored.get(STATE_AT), name);
  }

  static Row encode(SavedState state, List<Row> held) {
    return RowFactory.create(StateFormat.encode(state), held.toArray(Row[]::new));
  }

  Row toRow() {
    SavedState state =
        new SavedState(KIND).put("buffer", buffer.save()).put("lastHeard", lastHeard);
    return encode(
        model == null ? state : state.put("model", model),
        buffer.held().stream().map(ReorderBuffer.Waiting::row).toList());
  }
}
