package sparkrpca.jobs;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/**
 * A job's {@code --out}. Before it writes anything, a job declares its outputs in a hidden list
 * there, and {@code --overwrite} removes what that list names and nothing else. The summary is
 * written last and removed first, so a folder without one is unfinished.
 */
@Internal
public record OutputFolder(Storage storage, String root) implements Serializable {
  public static final String SUMMARY = "summary.json";
  public static final String REPORT = "report.html";

  private static final String DECLARED = Inputs.OUTPUT_MARK;
  private static final String ANY = "/*.";
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * The folder at a user's path. Refuses a file, or unless overwriting, a folder that is in use.
   */
  public static OutputFolder check(Storage storage, String path, boolean overwrite) {
    OutputFolder folder = new OutputFolder(storage, storage.qualify(path));
    Optional<Entry> existing = storage.stat(folder.root);
    if (existing.isPresent() && !existing.get().folder()) {
      throw new InputException(folder.root + " is a file; give --out a folder");
    }
    if (existing.isPresent() && !overwrite && !storage.list(folder.root).isEmpty()) {
      throw new InputException(
          folder.root + " is not empty; pass --overwrite or pick another --out");
    }
    return folder;
  }

  public String path(String relative) {
    return Storage.child(root, relative);
  }

  /**
   * Removes what earlier jobs wrote here. Call it once the inputs are known to be readable.
   *
   * @param inputs qualified paths that the job reads; it is refused if one of them would go
   */
  public void clear(Collection<String> inputs) {
    Set<String> declared = declared();
    Set<String> owned = new HashSet<>();
    for (String output : declared) {
      owned.add(Storage.resolve(path(output.contains(ANY) ? Storage.parent(output) : output)));
    }
    refuseInputsIn(owned, inputs, "would be overwritten");
    if (!declared.isEmpty()) {
      storage.delete(path(SUMMARY));
      declared.forEach(this::remove);
      storage.delete(path(DECLARED));
    }
  }

  /**
   * Refuses inputs in the folders that these streams' results go to, where they could be written
   * over, and where a later run could not tell one from the other.
   */
  public void keepApart(Collection<String> streams, Collection<String> inputs) {
    Set<String> owned = new HashSet<>();
    streams.forEach(stream -> owned.add(Storage.resolve(path(stream))));
    refuseInputsIn(owned, inputs, "lies where results go");
  }

  private static void refuseInputsIn(Set<String> owned, Collection<String> inputs, String fault) {
    for (String input : inputs) {
      for (String at = Storage.resolve(input);
          at.lastIndexOf('/') >= 0 && at.length() > 1;
          at = Storage.parent(at)) {
        if (owned.contains(at)) {
          throw new InputException(input + " is an input but " + fault + "; pick another --out");
        }
      }
    }
  }

  /**
   * Adds to the list of outputs, beside the summary and the report.
   *
   * @param outputs relative paths: a file, a folder owned whole, or {@code folder/*.extension}
   */
  public void declare(Collection<String> outputs) {
    Set<String> declared = declared();
    boolean first = declared.addAll(List.of(SUMMARY, REPORT));
    if (declared.addAll(outputs) || first) {
      writeJson(DECLARED, declared);
    }
  }

  /** Writes the summary, which marks the result as finished. */
  public void finish(Map<String, ?> summary) {
    writeJson(SUMMARY, summary);
  }

  private void writeJson(String name, Object value) {
    try {
      storage.write(path(name), JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(value));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Set<String> declared() {
    if (storage.stat(path(DECLARED)).isEmpty()) {
      return new LinkedHashSet<>();
    }
    try {
      String[] outputs = JSON.readValue(storage.read(path(DECLARED)), String[].class);
      for (String output : outputs) {
        if (output == null || ("/" + output + "/").matches("(?s).*/\\.{0,2}/.*")) {
          throw new IOException("it names " + output);
        }
      }
      return new LinkedHashSet<>(List.of(outputs));
    } catch (IOException e) {
      throw new InputException(path(DECLARED) + " is damaged; empty the folder yourself", e);
    }
  }

  private void remove(String output) {
    String folder = Storage.parent(path(output));
    if (storage.stat(folder).filter(Entry::folder).isEmpty()) {
      return;
    }
    String suffix = output.contains(ANY) ? Storage.name(output).substring(1) : null;
    for (Entry entry : storage.list(folder)) {
      boolean ours =
          suffix == null
              ? entry.path().equals(path(output))
              : !entry.folder() && entry.name().endsWith(suffix);
      if (ours || Storage.isUnfinished(entry.name())) {
        storage.delete(entry.path());
      }
    }
    for (;
        !folder.equals(root) && storage.list(folder).isEmpty();
        folder = Storage.parent(folder)) {
      storage.delete(folder);
    }
  }
}
