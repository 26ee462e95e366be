package sparkrpca.jobs.stream;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.report.EventsCsv;
import sparkrpca.report.StreamDigest;
import sparkrpca.state.SavedState;
import sparkrpca.streaming.order.Verdict;

/**
 * What the streaming job knows of one camera, in a size that does not grow with time.
 *
 * <p>Its events are told in chapters. A full chapter's lines of the events file go to a file of
 * their own, which never changes, and only the open chapter and the one before it stay here.
 */
final class CameraTotals {
  /** As many as the report lists for a camera. */
  private static final int CHAPTER_EVENTS = 300;

  private static final String KIND = "camera-totals";

  private final String name;
  private final Map<String, Long> rejected = new TreeMap<>();
  private int sharing;
  private StreamDigest previous;
  private StreamDigest open;
  private long closedChapters;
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

  /** Adds the digest of the camera's next frames. A replay writes the same chapter again. */
  void add(StreamDigest part, OutputFolder out) {
    if (endsBefore(part)) {
      out.storage().write(chapterFile(out, closedChapters++), openLines());
      closedFrames += open.frames();
      closedActivity += open.activityCount();
      closedSceneChanges += open.sceneChangeCount();
      previous = open;
      open = joined();
    }
    open.merge(part);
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
    return closedActivity + open.activityCount();
  }

  long sceneChangeCount() {
    return closedSceneChanges + open.sceneChangeCount();
  }

  /** A copy of the last two chapters, for the report. */
  StreamDigest latest() {
    return joined(previous, open);
  }

  /** The files of the chapters closed by now, in order. They are named as they are asked for. */
  Iterator<String> closedFiles(OutputFolder out) {
    return LongStream.range(0, closedChapters).mapToObj(i -> chapterFile(out, i)).iterator();
  }

  /** The open chapter's lines of the events file. */
  byte[] openLines() {
    byte[] file = eventsFile(List.of(open));
    return Arrays.copyOfRange(file, eventsHeader().length, file.length);
  }

  static byte[] eventsHeader() {
    return eventsFile(List.of());
  }

  SavedState save() {
    SavedState counts = new SavedState("counts");
    rejected.forEach(counts::put);
    return new SavedState(KIND)
        .put("sharing", sharing)
        .put("rejected", counts)
        .put("previous", previous.save())
        .put("open", open.save())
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
    camera.closedFrames = state.getLong("closedFrames");
    camera.closedActivity = state.getLong("closedActivity");
    camera.closedSceneChanges = state.getLong("closedSceneChanges");
    return camera;
  }

  /**
   * A full chapter ends where new activity does not carry on its last, so that no event is cut in
   * two. If no micro-batch begins at such a place, it ends at four times its length.
   */
  private boolean endsBefore(StreamDigest part) {
    long events = open.activityCount() + open.sceneChangeCount();
    if (events < CHAPTER_EVENTS) {
      return false;
    }
    long apart = open.activityCount() + part.activityCount();
    return events >= 4 * CHAPTER_EVENTS
        || (part.activityCount() > 0 && joined(open, part).activityCount() == apart);
  }

  private StreamDigest joined(StreamDigest... parts) {
    StreamDigest digest = new StreamDigest(name, sharing, 1);
    Arrays.stream(parts).forEach(digest::merge);
    return digest;
  }

  private String chapterFile(OutputFolder out, long chapter) {
    String folder = CameraProcessor.files(out, name).stream();
    return out.path(StreamLedger.FOLDER + "/events/" + folder + "/" + chapter);
  }

  private static byte[] eventsFile(List<StreamDigest> digests) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      EventsCsv.write(digests, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
