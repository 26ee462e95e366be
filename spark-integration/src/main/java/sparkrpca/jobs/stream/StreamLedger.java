package sparkrpca.jobs.stream;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;
import sparkrpca.storage.Entry;
import sparkrpca.streaming.order.Verdict;

/**
 * The streaming job's totals, and the last micro-batch that they include, so that a replayed one is
 * not added twice. The events, the report and the summary are made from it.
 *
 * <p>It lives in the output folder. Each version is a new file and the old one goes afterwards,
 * since HDFS and object stores cannot replace a file in one step.
 */
final class StreamLedger {
  static final String FOLDER = ".rpca-stream";

  private static final String KIND = "stream-ledger";

  /** Files past this many are counted but not named. */
  private static final int MOST_NAMED = 1000;

  private final String run;
  private final SortedMap<String, CameraTotals> cameras = new TreeMap<>(FrameFiles.NATURAL_ORDER);
  private final List<Skipped> skipped = new ArrayList<>();
  private long batch = -1;

  /** An empty ledger for the checkpoint with this identifier. */
  StreamLedger(String run) {
    this.run = run;
  }

  /** The newest ledger in an output folder. */
  static Optional<StreamLedger> read(OutputFolder out) {
    return versions(out).stream()
        .filter(file -> file.name().matches("\\d{1,18}"))
        .max(Comparator.comparingLong(file -> Long.parseLong(file.name())))
        .map(Entry::path)
        .map(path -> restore(StateFormat.decode(out.storage().read(path), path)));
  }

  String run() {
    return run;
  }

  boolean includes(long batchId) {
    return batchId <= batch;
  }

  SortedMap<String, CameraTotals> cameras() {
    return cameras;
  }

  List<Skipped> skipped() {
    return skipped;
  }

  long count(Verdict verdict) {
    return cameras.values().stream().mapToLong(camera -> camera.count(verdict)).sum();
  }

  void add(TurnResult turn, OutputFolder out) {
    camera(turn.digest().stream()).add(turn, out);
  }

  void reject(String stream, Verdict verdict, Skipped file) {
    camera(stream).reject(verdict);
    if (skipped.size() < MOST_NAMED) {
      skipped.add(file);
    }
  }

  /** Stores what has been added as the state after this micro-batch. */
  void write(OutputFolder out, long batchId) {
    batch = batchId;
    String path = out.path(FOLDER + "/" + (batch + 1));
    out.storage().write(path, StateFormat.encode(save()));
    versions(out).stream()
        .filter(file -> !file.path().equals(path))
        .forEach(file -> out.storage().delete(file.path()));
  }

  private static List<Entry> versions(OutputFolder out) {
    return out.storage().stat(out.path(FOLDER)).isEmpty()
        ? List.of()
        : out.storage().list(out.path(FOLDER)).stream().filter(file -> !file.folder()).toList();
  }

  private CameraTotals camera(String stream) {
    CameraTotals known = cameras.get(stream);
    if (known != null) {
      return known;
    }
    // Cameras share the report's pictures, so each has fewer once their number has doubled.
    int sharing = Integer.highestOneBit(2 * cameras.size() + 1);
    if (Integer.bitCount(cameras.size()) == 1) {
      cameras.values().forEach(camera -> camera.share(sharing));
    }
    CameraTotals added = new CameraTotals(stream, sharing);
    cameras.put(stream, added);
    return added;
  }

  private SavedState save() {
    SavedState savedCameras = new SavedState("cameras");
    cameras.forEach((name, camera) -> savedCameras.put(name, camera.save()));
    SavedState savedSkipped = new SavedState("skipped");
    for (int i = 0; i < skipped.size(); i++) {
      Skipped file = skipped.get(i);
      savedSkipped.put(
          Integer.toString(i),
          new SavedState("file").put("file", file.file()).put("reason", file.reason()));
    }
    return new SavedState(KIND)
        .put("run", run)
        .put("batch", batch)
        .put("cameras", savedCameras)
        .put("skipped", savedSkipped);
  }

  private static StreamLedger restore(SavedState state) {
    StreamLedger ledger = new StreamLedger(state.expect(KIND).getString("run"));
    ledger.batch = state.getLong("batch");
    SavedState cameras = state.getChild("cameras");
    for (String name : cameras.fields().keySet()) {
      ledger.cameras.put(name, CameraTotals.restore(name, cameras.getChild(name)));
    }
    SavedState skipped = state.getChild("skipped");
    for (String index : skipped.fields().keySet()) {
      SavedState file = skipped.getChild(index);
      ledger.skipped.add(new Skipped(file.getString("file"), file.getString("reason")));
    }
    return ledger;
  }
}
