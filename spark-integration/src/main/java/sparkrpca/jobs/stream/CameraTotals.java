package sparkrpca.jobs.stream;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.events.Event;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.stream.camera.CameraNames;
import sparkrpca.jobs.stream.camera.TurnResult;
import sparkrpca.report.EventsCsv;
import sparkrpca.report.ReportedStream;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.state.SavedState;
import sparkrpca.streaming.order.Verdict;

/**
 * What the streaming job knows of one camera, in a size that does not grow with time.
 *
 * <p>Its events are told in chapters. A full chapter's lines of the events file go to a file of
 * their own, which never changes, and only the open chapter and the one before it stay here.
 */
final class CameraTotals {
  /** The report shows a camera's last two chapters. */
  private static final int CHAPTER_EVENTS = 300;

  private static final String KIND = "camera-totals";

  private final String name;
  private final Map<String, Long> rejected = new TreeMap<>();
  private int sharing;
  private boolean zoned;
  private StreamDigest previous;
  private StreamDigest open;
  private List<Event> unfinished = List.of();
  private long closedChapters;

  /** The chapters that release 1.0 closed, with fewer columns. */
  private long narrowChapters;

  private long closedFrames;
  private long closedActivity;
  private long closedSceneChanges;

  /** A camera with no frames, which shares the report with this many. */
  CameraTotals(String name, int sharing) {
    this.name = name;
    this.sharing = sharing;
    previous = joined();
    open = joined();
  }

  /**
   * Adds the camera's next frames. A chapter that fills goes to the folder, unless that is null
   * because it is there already. A replay writes the same chapter again.
   */
  void add(TurnResult turn, @Nullable OutputFolder out) {
    zoned = turn.zoned();
    if (turn.afresh()) {
      open.addEvents(unfinished);
    }
    unfinished = turn.unfinished();
    if (open.events().size() >= CHAPTER_EVENTS) {
      if (out != null) {
        out.storage().write(chapterFile(out, closedChapters), lines(open));
      }
      closedChapters++;
      closedFrames += open.frames();
      closedActivity += open.activityCount();
      closedSceneChanges += open.sceneChangeCount();
      previous = open;
      open = joined();
    }
    open.merge(turn.digest());
  }

  void reject(Verdict verdict) {
    rejected.merge(verdict.label(), 1L, Long::sum);
  }

  /** Keeps no more pictures than one of this many cameras may. */
  void share(int cameras) {
    sharing = cameras;
    previous = joined(previous);
    open = joined(open);
  }

  long count(Verdict verdict) {
    return verdict == Verdict.ANSWERED
        ? closedFrames + open.frames()
        : rejected.getOrDefault(verdict.label(), 0L);
  }

  long activityCount() {
    return closedActivity + current().activityCount();
  }

  long sceneChangeCount() {
    return closedSceneChanges + open.sceneChangeCount();
  }

  /** A copy of the last two chapters, for the report. */
  ReportedStream latest(OutputFolder out) {
    return ReportedStream.of(
        joined(previous, current()), CameraNames.files(out, name).stream(), zone());
  }

  /** Its lines of the events file as they stand now. Closed chapters are read when asked for. */
  Iterator<byte[]> lines(OutputFolder out) {
    Stream<byte[]> closed =
        LongStream.range(0, closedChapters).mapToObj(chapter -> readChapter(out, chapter));
    return Stream.concat(closed, Stream.of(lines(current()))).iterator();
  }

  SavedState save() {
    SavedState counts = new SavedState("counts");
    rejected.forEach(counts::put);
    return new SavedState(KIND)
        .put("sharing", sharing)
        .put("rejected", counts)
        .put("previous", previous.save())
        .put("open", open.save())
        .putList("unfinished", unfinished, Event::save)
        .put("narrowChapters", narrowChapters)
        .put("zoned", zoned)
        .put("closedChapters", closedChapters)
        .put("closedFrames", closedFrames)
        .put("closedActivity", closedActivity)
        .put("closedSceneChanges", closedSceneChanges);
  }

  static CameraTotals restore(String name, SavedState state) {
    CameraTotals camera =
        new CameraTotals(name, state.expect(KIND).getInt("sharing", 1, Integer.MAX_VALUE));
    SavedState counts = state.getChild("rejected");
    counts.fields().keySet().forEach(label -> camera.rejected.put(label, counts.getLong(label)));
    camera.previous = StreamDigest.restore(state.getChild("previous"));
    camera.open = StreamDigest.restore(state.getChild("open"));
    camera.closedChapters = state.getLong("closedChapters");
    if (state.has("unfinished")) {
      camera.unfinished = state.getList("unfinished", Event::restore);
      camera.narrowChapters = state.getLong("narrowChapters");
      camera.zoned = state.getBoolean("zoned");
    } else {
      camera.narrowChapters = camera.closedChapters;
    }
    camera.closedFrames = state.getLong("closedFrames");
    camera.closedActivity = state.getLong("closedActivity");
    camera.closedSceneChanges = state.getLong("closedSceneChanges");
    return camera;
  }

  /** The open chapter, and the events that are under way. */
  private StreamDigest current() {
    return joined(open).addEvents(unfinished);
  }

  private byte[] readChapter(OutputFolder out, long chapter) {
    byte[] lines = out.storage().read(chapterFile(out, chapter));
    return chapter < narrowChapters ? EventsCsv.widened(lines) : lines;
  }

  private @Nullable ZoneId zone() {
    return zoned ? ZoneOffset.UTC : null;
  }

  private byte[] lines(StreamDigest digest) {
    return EventsCsv.lines(ReportedStream.of(digest, name, zone()));
  }

  private StreamDigest joined(StreamDigest... parts) {
    StreamDigest digest = new StreamDigest(name, sharing, 1);
    Arrays.stream(parts).forEach(digest::merge);
    return digest;
  }

  private String chapterFile(OutputFolder out, long chapter) {
    String folder = CameraNames.files(out, name).stream();
    return out.path(StreamLedger.FOLDER + "/events/" + folder + "/" + chapter);
  }
}
