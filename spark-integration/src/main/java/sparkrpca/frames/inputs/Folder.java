package sparkrpca.frames.inputs;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import sparkrpca.Internal;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/**
 * One listing of a folder, less what is hidden. Archives and watched folders are both walked with
 * it.
 *
 * @param entries its files and folders, in no set order
 * @param output whether a job has marked it as its own
 */
@Internal
public record Folder(Storage storage, String path, List<Entry> entries, boolean output) {

  /** The folder of a labelled sequence's frames. */
  public static final String INPUT = "input";

  /** The folder of a labelled sequence's labels. */
  public static final String TRUTH = "groundtruth";

  /** Lists a folder, which must exist. */
  public static Folder list(Storage storage, String path) {
    List<Entry> all = storage.list(path);
    return new Folder(
        storage,
        path,
        all.stream().filter(entry -> !FrameFiles.isHidden(entry.name())).toList(),
        all.stream().anyMatch(entry -> entry.name().equals(Inputs.OUTPUT_MARK)));
  }

  /** Lists one of its folders. One that a recorder has just removed is empty. */
  public Folder open(Entry folder) {
    try {
      return list(storage, folder.path());
    } catch (UncheckedIOException e) {
      if (storage.stat(folder.path()).isPresent()) {
        throw e;
      }
      return new Folder(storage, folder.path(), List.of(), false);
    }
  }

  public Optional<Entry> subfolder(String name) {
    return entries.stream().filter(e -> e.folder() && e.name().equalsIgnoreCase(name)).findFirst();
  }

  /**
   * Whether it has frames and labels, in which case pictures beside those folders are no frames.
   */
  public boolean isLabelledSequence() {
    return subfolder(INPUT).isPresent() && subfolder(TRUTH).isPresent();
  }

  /**
   * Visits the files in and under this folder, depth first.
   *
   * @param order gives a folder's entries in the order to visit them
   * @param enter whether to look into a folder, given the one that holds it
   * @param visit takes each file with its folder
   */
  public void walk(
      UnaryOperator<List<Entry>> order,
      BiPredicate<Folder, Folder> enter,
      BiConsumer<Folder, Entry> visit) {
    for (Entry entry : order.apply(entries)) {
      if (!entry.folder()) {
        visit.accept(this, entry);
        continue;
      }
      Folder inner = open(entry);
      if (enter.test(this, inner)) {
        inner.walk(order, enter, visit);
      }
    }
  }

  public String name() {
    return Storage.name(path);
  }
}
