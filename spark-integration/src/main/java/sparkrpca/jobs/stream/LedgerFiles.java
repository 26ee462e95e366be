package sparkrpca.jobs.stream;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.stream.checkpoint.NumberedFiles;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/**
 * Stores the ledger as a snapshot and, in a folder named after that, a file of what each later
 * micro-batch added. A new snapshot is taken once those outweigh the old one, so what is written
 * follows the cameras that had frames. No file is replaced, since HDFS and object stores cannot do
 * that in one step.
 */
final class LedgerFiles {
  private static final String ADDED = ".added";

  /** Bounds the files that a restart reads. */
  private static final int MOST_ADDITIONS = 500;

  private String snapshot = "";
  private long snapshotBytes;
  private long addedBytes;
  private int additions;

  /** The newest snapshot in an output folder. */
  Optional<SavedState> readSnapshot(OutputFolder out) {
    Optional<Entry> found = NumberedFiles.last(out.storage(), out.path(StreamLedger.FOLDER));
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Entry newest = found.get();
    snapshot = newest.path();
    snapshotBytes = newest.length();
    return Optional.of(StateFormat.decode(out.storage().read(snapshot), snapshot));
  }

  /** Gives what was added since that snapshot, in order. */
  void readAdditions(OutputFolder out, Consumer<SavedState> take) {
    for (Entry file : NumberedFiles.in(out.storage(), snapshot + ADDED)) {
      take.accept(StateFormat.decode(out.storage().read(file.path()), file.path()));
      addedBytes += file.length();
      additions++;
    }
  }

  /** Stores a version, as what it adds or as a whole. */
  void write(OutputFolder out, long version, SavedState added, Supplier<SavedState> whole) {
    Storage storage = out.storage();
    byte[] addition = StateFormat.encode(added);
    addedBytes += addition.length;
    if (addedBytes < snapshotBytes && ++additions <= MOST_ADDITIONS) {
      storage.write(Storage.child(snapshot + ADDED, Long.toString(version)), addition);
      return;
    }
    byte[] all = StateFormat.encode(whole.get());
    snapshot = out.path(StreamLedger.FOLDER + "/" + version);
    storage.write(snapshot, all);
    snapshotBytes = all.length;
    addedBytes = 0;
    additions = 0;
    for (Entry old : storage.list(out.path(StreamLedger.FOLDER))) {
      if (old.folder() ? old.name().endsWith(ADDED) : !old.path().equals(snapshot)) {
        storage.delete(old.path());
      }
    }
  }
}
