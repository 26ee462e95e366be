package sparkrpca.frames;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sparkrpca.state.SavedState;

/**
 * What one micro-batch takes from a watched folder. It is logged before Spark learns of it, so a
 * replay reads the same frames whatever has arrived since.
 *
 * @param cursors where each camera stands afterwards, by its id
 * @param arrival when the longest-waiting of its files arrived, in milliseconds since 1970
 */
record Intake(Map<String, Cursor> cursors, List<Piece> pieces, long arrival) {
  static final Intake NONE = new Intake(Map.of(), List.of(), 0);

  private static final String KIND = "intake";

  long notes(String fault) {
    return pieces.stream()
        .filter(piece -> piece instanceof Piece.Note note && note.fault().equals(fault))
        .count();
  }

  SavedState save() {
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

  static Intake restore(SavedState state) {
    SavedState savedCursors = state.expect(KIND).getChild("cursors");
    SavedState savedPieces = state.getChild("pieces");
    Map<String, Cursor> cursors = new TreeMap<>();
    for (String id : savedCursors.fields().keySet()) {
      cursors.put(id, Cursor.restore(savedCursors.getChild(id)));
    }
    List<Piece> pieces =
        savedPieces.fields().keySet().stream()
            .map(savedPieces::getChild)
            .map(Piece::restore)
            .toList();
    return new Intake(cursors, pieces, state.getLong("arrival"));
  }
}
