package sparkrpca.jobs.stream;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import sparkrpca.InputException;
import sparkrpca.jobs.FramesParquet;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.TracksParquet;
import sparkrpca.jobs.stream.checkpoint.CheckpointLock;
import sparkrpca.jobs.stream.checkpoint.NumberedFiles;
import sparkrpca.jobs.stream.source.StreamSource;
import sparkrpca.report.EventsCsv;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;
import sparkrpca.streaming.SettingsCheck;
import sparkrpca.vision.SeparatorSettings;

/**
 * The streaming job's checkpoint and output folder, which share an identifier. If they match, the
 * job goes on in both; otherwise the output folder is treated as any other job's is.
 *
 * @param record what the checkpoint was or will be made with
 * @param ledger the totals so far, if the job goes on in this output folder
 */
record StreamFolders(
    String checkpoint, OutputFolder out, SavedState record, Optional<StreamLedger> ledger) {
  private static final String RECORD = "rpca-settings";
  private static final String KIND = "stream-job";

  /** Refuses folders that cannot be used, and changes nothing. */
  static StreamFolders check(
      Storage storage, StreamJob.Places places, StreamSource source, SeparatorSettings separator) {
    String checkpoint = storage.qualify(places.checkpoint());
    OutputFolder out = OutputFolder.check(storage, places.out(), true);
    for (String written : List.of(checkpoint, out.root())) {
      if (source.folder().filter(root -> Storage.within(written, root)).isPresent()) {
        throw new IllegalArgumentException(
            written + " is inside the watched folder; put --out and --checkpoint beside it");
      }
    }
    if (Storage.within(out.root(), checkpoint)) {
      throw new IllegalArgumentException("--out may not be the checkpoint or lie inside it");
    }
    SavedState settings =
        new SavedState("stream")
            .put("source", source.identity())
            .put("separator", separator.save());
    SavedState record = record(storage, checkpoint, settings);
    Optional<StreamLedger> ledger =
        StreamLedger.read(out).filter(found -> found.run().equals(record.getString("run")));
    // New frames would come in micro-batches whose numbers the ledger takes for replays.
    if (ledger.isPresent() && ledger.get().includes(nextBatch(storage, checkpoint))) {
      throw new InputException(
          "%s has later results than the checkpoint %s, which may be an older copy; give it a new --out"
              .formatted(out.root(), checkpoint));
    }
    if (ledger.isEmpty() && !holdsOnly(out, checkpoint)) {
      OutputFolder.check(storage, places.out(), places.overwrite());
    }
    return new StreamFolders(checkpoint, out, record, ledger);
  }

  /** Makes the folders ready for a run, and returns the totals so far. */
  StreamLedger open(StreamSource source) {
    Storage storage = out.storage();
    if (ledger.isEmpty()) {
      out.clear(source.folder().stream().toList());
      storage.delete(out.path(StreamLedger.FOLDER));
    } else if (storage.stat(out.path(OutputFolder.SUMMARY)).isEmpty()) {
      sweep(out.root(), 2);
    }
    String path = Storage.child(checkpoint, RECORD);
    if (!hasProgress(storage, checkpoint)) {
      storage.write(path, StateFormat.encode(record));
    }
    StreamLedger opened = ledger.orElseGet(() -> new StreamLedger(record.getString("run")));
    if (ledger.isEmpty()) {
      opened.write(out, -1);
    }
    out.declare(
        List.of(StreamLedger.FOLDER, EventsCsv.NAME, FramesParquet.PARTS, TracksParquet.PARTS));
    storage.delete(out.path(OutputFolder.SUMMARY));
    return opened;
  }

  private static SavedState record(Storage storage, String checkpoint, SavedState settings) {
    String path = Storage.child(checkpoint, RECORD);
    String run = UUID.randomUUID().toString();
    if (storage.stat(path).isPresent()) {
      SavedState saved = StateFormat.decode(storage.read(path), path).expect(KIND);
      run = saved.getString("run");
      // Until it has taken a frame, a checkpoint binds nothing: a first try may have had a typo.
      if (hasProgress(storage, checkpoint)) {
        SettingsCheck.require(saved.getChild("settings"), settings, "the checkpoint " + checkpoint);
      }
    } else if (storage.stat(checkpoint).filter(entry -> isInUse(storage, entry)).isPresent()) {
      throw new InputException(
          checkpoint + " is not a checkpoint of this command; give --checkpoint an empty folder");
    }
    return new SavedState(KIND).put("run", run).put("settings", settings);
  }

  /** The checkpoint may lie in the output folder, and is there before any output is. */
  private static boolean holdsOnly(OutputFolder out, String checkpoint) {
    return out.storage().stat(out.root()).isPresent()
        && out.storage().list(out.root()).stream()
            .allMatch(entry -> Storage.within(checkpoint, entry.path()));
  }

  private static boolean isInUse(Storage storage, Entry entry) {
    return !entry.folder()
        || storage.list(entry.path()).stream()
            .map(Entry::name)
            .anyMatch(name -> !Storage.isUnfinished(name) && !name.equals(CheckpointLock.NAME));
  }

  private static boolean hasProgress(Storage storage, String checkpoint) {
    return NumberedFiles.lastBatch(storage, checkpoint).isPresent();
  }

  private static long nextBatch(Storage storage, String checkpoint) {
    return NumberedFiles.lastBatch(storage, checkpoint).map(NumberedFiles::number).orElse(-1L) + 1;
  }

  /** Removes the half-written files of a run that was killed. */
  private void sweep(String folder, int depth) {
    for (Entry entry : out.storage().list(folder)) {
      if (Storage.isUnfinished(entry.name())) {
        out.storage().delete(entry.path());
      } else if (entry.folder() && depth > 0) {
        sweep(entry.path(), depth - 1);
      }
    }
  }
}
