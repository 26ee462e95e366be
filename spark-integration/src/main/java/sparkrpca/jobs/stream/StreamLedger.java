package sparkrpca.jobs.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.stream.camera.TurnResult;
import sparkrpca.state.SavedState;
import sparkrpca.streaming.order.Verdict;

/**
 * The streaming job's totals, and the last micro-batch that they include, so that a replayed one is
 * not added twice. The events, the report and the summary are made from it.
 *
 * <p>It lives in the output folder, as {@link LedgerFiles}.
 */
final class StreamLedger {
  static final String FOLDER = ".rpca-stream";

  private static final String KIND = "stream-ledger";
  private static final String ADDED = "stream-ledger-addition";

  /** Files past this many are counted but not named. */
  private static final int MOST_NAMED = 1000;

  private final String run;
  private final SortedMap<String, CameraTotals> cameras = new TreeMap<>(FrameFiles.NATURAL_ORDER);
  private final List<Skipped> skipped = new ArrayList<>();
  private final LedgerFiles files;
  private long batch = -1;

  // What has been added since it was last written.
  private final List<SavedState> newTurns = new ArrayList<>();
  private final List<SavedState> newRejections = new ArrayList<>();

  /** An empty ledger for the checkpoint with this identifier. */
  StreamLedger(String run) {
    this(run, new LedgerFiles());
  }

  private StreamLedger(String run, LedgerFiles files) {
    this.run = run;
    this.files = files;
  }

  /** The newest ledger in an output folder. */
  static Optional<StreamLedger> read(OutputFolder out) {
    LedgerFiles files = new LedgerFiles();
    Optional<StreamLedger> found = files.readSnapshot(out).map(state -> restore(state, files));
    found.ifPresent(ledger -> files.readAdditions(out, ledger::addAgain));
    return found;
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
    newTurns.add(turn.withoutSightings().save());
    camera(turn.digest().stream()).add(turn, out);
  }

  void reject(String stream, Verdict verdict, Skipped file) {
    newRejections.add(save(file).put("stream", stream).put("verdict", verdict.name()));
    count(stream, verdict, file);
  }

  private void count(String stream, Verdict verdict, Skipped file) {
    camera(stream).reject(verdict);
    if (skipped.size() < MOST_NAMED) {
      skipped.add(file);
    }
  }

  /** Stores what has been added as the state after this micro-batch. */
  void write(OutputFolder out, long batchId) {
    batch = batchId;
    SavedState added =
        new SavedState(ADDED)
            .put("batch", batch)
            .putList("turns", newTurns, turn -> turn)
            .putList("rejections", newRejections, rejection -> rejection);
    newTurns.clear();
    newRejections.clear();
    files.write(out, batch + 1, added, this::save);
  }

  private void addAgain(SavedState added) {
    batch = added.expect(ADDED).getLong("batch");
    for (TurnResult turn : added.getList("turns", TurnResult::restore)) {
      camera(turn.digest().stream()).add(turn, null);
    }
    for (SavedState one : added.getList("rejections", rejection -> rejection)) {
      count(one.getString("stream"), Verdict.valueOf(one.getString("verdict")), restoreFile(one));
    }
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
    return new SavedState(KIND)
        .put("run", run)
        .put("batch", batch)
        .put("cameras", savedCameras)
        .putList("skipped", skipped, StreamLedger::save);
  }

  private static StreamLedger restore(SavedState state, LedgerFiles files) {
    StreamLedger ledger = new StreamLedger(state.expect(KIND).getString("run"), files);
    ledger.batch = state.getLong("batch");
    SavedState cameras = state.getChild("cameras");
    for (String name : cameras.fields().keySet()) {
      ledger.cameras.put(name, CameraTotals.restore(name, cameras.getChild(name)));
    }
    ledger.skipped.addAll(state.getList("skipped", StreamLedger::restoreFile));
    return ledger;
  }

  private static SavedState save(Skipped file) {
    return new SavedState("file").put("file", file.file()).put("reason", file.reason());
  }

  private static Skipped restoreFile(SavedState file) {
    return new Skipped(file.getString("file"), file.getString("reason"));
  }
}
