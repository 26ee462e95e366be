package sparkrpca.frames.watch;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/**
 * What one micro-batch takes from a watched folder. It is logged before Spark learns of it, so a
 * replay reads the same frames whatever has arrived since.
 *
 * @param cursors where each camera stands afterwards, by its id
 * @param arrival when the longest-waiting of its files arrived, in milliseconds since 1970
 */
@Internal
public record MicroBatchPlan(Map<String, Cursor> cursors, List<ReadUnit> pieces, long arrival) {
  public static final MicroBatchPlan NONE = new MicroBatchPlan(Map.of(), List.of(), 0);

  private static final String KIND = "intake";

  public long notes(String fault) {
    return pieces.stream()
        .filter(piece -> piece instanceof ReadUnit.Note note && note.fault().equals(fault))
        .count();
  }

  public SavedState save() {
    SavedState savedCursors = new SavedState("cursors");
    cursors.forEach((id, cursor) -> savedCursors.put(id, cursor.save()));
    SavedState savedPieces = new SavedState("pieces");
    for (int i = 0; i < pieces.size(); i++) {
      savedPieces.put(Integer.toString(i), pieces.get(i).save());
    }
    return new SavedState(KIND)
        .put("cursors", savedCursors)
        .put("pieces", savedPieces)
        .put("arrival", arrival);
  }

  public static MicroBatchPlan restore(SavedState state) {
    SavedState savedCursors = state.expect(KIND).getChild("cursors");
    SavedState savedPieces = state.getChild("pieces");
    Map<String, Cursor> cursors = new TreeMap<>();
    for (String id : savedCursors.fields().keySet()) {
      cursors.put(id, Cursor.restore(savedCursors.getChild(id)));
    }
    List<ReadUnit> pieces =
        savedPieces.fields().keySet().stream()
            .map(savedPieces::getChild)
            .map(ReadUnit::restore)
            .toList();
    return new MicroBatchPlan(cursors, pieces, state.getLong("arrival"));
  }
}
