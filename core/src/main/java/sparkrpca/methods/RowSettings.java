package sparkrpca.methods;

import java.io.Serializable;
import sparkrpca.Internal;
import sparkrpca.online.TrackerSettings;
import sparkrpca.state.SavedState;

/**
 * How a {@link RowTracker} treats its rows.
 *
 * @param tracker the online method
 * @param standardize whether each feature gets its own running centre, scale and noise level; if
 *     not, the method sees the rows as they are and its own threshold marks the sparse part
 * @param detectChanges whether the model restarts when the subspace changes abruptly
 */
public record RowSettings(TrackerSettings tracker, boolean standardize, boolean detectChanges)
    implements Serializable {

  /** The default method on standardised features, with change detection. */
  public static final RowSettings DEFAULTS = new RowSettings(TrackerSettings.DEFAULTS, true, true);

  private static final String KIND = "row-settings";

  @Internal
  public SavedState save() {
    return new SavedState(KIND)
        .put("tracker", tracker.save())
        .put("standardize", standardize)
        .put("detectChanges", detectChanges);
  }

  @Internal
  public static RowSettings restore(SavedState state) {
    return new RowSettings(
        TrackerSettings.restore(state.expect(KIND).getChild("tracker")),
        state.getBoolean("standardize"),
        state.getBoolean("detectChanges"));
  }
}
