package sparkrpca.jobs.stream.camera;

import java.util.List;
import sparkrpca.Internal;
import sparkrpca.events.Event;
import sparkrpca.events.Findings;
import sparkrpca.events.Findings.Sighting;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.state.SavedState;

/**
 * What a camera's frames of one micro-batch came to.
 *
 * @param digest with the events that ended in them
 * @param unfinished the events that are under way, as they stand; they replace the last turn's
 * @param afresh whether the camera began without a tracker, so that earlier events cannot go on
 * @param zoned whether its wall-clock times are true instants
 */
@Internal
public record TurnResult(
    StreamDigest digest,
    List<Event> unfinished,
    List<Sighting> sightings,
    boolean afresh,
    boolean zoned) {

  public TurnResult withoutSightings() {
    return new TurnResult(digest, unfinished, List.of(), afresh, zoned);
  }

  public SavedState save() {
    return new SavedState("turn")
        .put("digest", digest.save())
        .putList("unfinished", unfinished, Event::save)
        .put("sightings", Findings.saveAll(sightings))
        .put("afresh", afresh)
        .put("zoned", zoned);
  }

  public static TurnResult restore(SavedState state) {
    return new TurnResult(
        StreamDigest.restore(state.getChild("digest")),
        state.getList("unfinished", Event::restore),
        Findings.restoreAll(state.getChild("sightings")),
        state.getBoolean("afresh"),
        state.getBoolean("zoned"));
  }
}
