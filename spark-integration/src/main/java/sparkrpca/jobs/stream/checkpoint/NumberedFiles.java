package sparkrpca.jobs.stream.checkpoint;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import sparkrpca.Internal;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/** Logs that have a file for each step, named by its number, as Spark's and the ledger's do. */
@Internal
public final class NumberedFiles {
  private NumberedFiles() {}

  /** Those of a folder in order; none if the folder is missing. */
  public static List<Entry> in(Storage storage, String folder) {
    return storage.stat(folder).stream()
        .flatMap(found -> storage.list(folder).stream())
        .filter(file -> !file.folder() && file.name().matches("\\d{1,18}"))
        .sorted(Comparator.comparingLong(NumberedFiles::number))
        .toList();
  }

  public static Optional<Entry> last(Storage storage, String folder) {
    return in(storage, folder).stream().reduce((earlier, later) -> later);
  }

  /** Spark's record of the last micro-batch that a query began. */
  public static Optional<Entry> lastBatch(Storage storage, String checkpoint) {
    return last(storage, Storage.child(checkpoint, "offsets"));
  }

  public static long number(Entry file) {
    return Long.parseLong(file.name());
  }
}
