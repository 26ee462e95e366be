package sparkrpca.jobs;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.InTasks;

/**
 * A job's {@code --out}. Before it writes anything, a job declares its outputs in a hidden list
 * there, and {@code --overwrite} removes what that list names and nothing else. The summary is
 * written last and removed first, so a folder without one is unfinished.
 */
@Internal
public record OutputFolder(Storage storage, String root) implements Serializable {
  public static final String SUMMARY = "summary.json";
  public static final String REPORT = "report.html";

  /** What an archive job that can be resumed was started with. */
  public static final String RUN = ".rpca-run";

  /** Videos' indexes. They are written while inputs are opened, before anything is declared. */
  public static final String INDEXES = ".rpca-index";

  /** Enough that every executor is all but sure to get one. */
  private static final int PROBES_PER_CORE = 2;

  private static final String DECLARED = Inputs.OUTPUT_MARK;
  private static final String ANY = "/*.";
  private static final Pattern ESCAPE = Pattern.compile("/\\.{0,2}/");
  private static final ObjectMapper JSON =
      new ObjectMapper().disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);

  /**
   * The folder at a user's path. Refuses a file, or unless overwriting, a folder that is in use.
   */
  public static OutputFolder check(Storage storage, String path, boolean overwrite) {
    OutputFolder folder = new OutputFolder(storage, storage.qualify(path));
    Optional<Entry> existing = storage.stat(folder.root);
    if (existing.isPresent() && !existing.get().folder()) {
      throw new InputException(folder.root + " is a file; give --out a folder");
    }
    if (existing.isPresent() && !overwrite && folder.isInUse()) {
      throw new InputException(
          folder.root
              + " is not empty; pass "
              + (storage.stat(folder.path(RUN)).isPresent() ? "--resume or " : "")
              + "--overwrite, or pick another --out");
    }
    return folder;
  }

  public String path(String relative) {
    return Storage.child(root, relative);
  }

  /** Whether it holds more than a job leaves that ends before it has declared anything. */
  public boolean isInUse() {
    return storage.stat(root).isPresent()
        && storage.list(root).stream()
            .map(Entry::name)
            .anyMatch(name -> !name.equals(INDEXES) && !Storage.isUnfinished(name));
  }

  /** Refuses a folder in which executors do not see what the driver writes. */
  public void requireShared(JavaSparkContext spark) {
    if (spark.isLocal()) {
      return;
    }
    boolean existed = storage.stat(root).isPresent();
    String probe = Storage.unfinishedBeside(path(SUMMARY));
    storage.write(probe, new byte[0]);
    try {
      int tasks = PROBES_PER_CORE * spark.defaultParallelism();
      spark.parallelize(Collections.nCopies(tasks, probe), tasks).foreach(this::require);
    } finally {
      storage.delete(probe);
      if (!existed) {
        storage.delete(root, entry -> false);
      }
    }
  }

  /** In a task, refuses to go on without a file that the driver or another task has written. */
  public void require(String path) {
    if (storage.stat(path).isEmpty()) {
      throw new InputException(
          "an executor does not see what was written to "
              + root
              + "; give --out a folder that all machines share, such as one on HDFS or S3");
    }
  }

  /**
   * Removes what earlier jobs wrote here. Call it once the inputs are known to be readable.
   *
   * @param inputs qualified paths that the job reads; it is refused if one of them would go
   */
  public void clear(Collection<String> inputs) {
    clear(inputs, groups -> groups.forEach(this::remove));
    if (storage.stat(path(INDEXES)).isPresent()) {
      storage.delete(path(INDEXES));
    }
  }

  /** As above, in tasks, and leaving the indexes. */
  public void clear(JavaSparkContext spark, Collection<String> inputs) {
    clear(inputs, groups -> InTasks.onExecutors(spark, groups, this::remove));
  }

  private void clear(Collection<String> inputs, Consumer<List<String[]>> removeAll) {
    Set<String> declared = declared();
    protect(declared, inputs);
    if (storage.stat(path(RUN)).isPresent()) {
      storage.delete(path(RUN));
    }
    if (!declared.isEmpty()) {
      reopen();
      Map<String, List<String>> byTop =
          declared.stream().collect(Collectors.groupingBy(output -> output.split("/", 2)[0]));
      removeAll.accept(byTop.values().stream().map(it -> it.toArray(String[]::new)).toList());
      storage.delete(path(DECLARED));
    }
  }

  /** Makes ready to go on with what is here. It is refused if an input is among that. */
  public void reopen(Collection<String> inputs) {
    protect(declared(), inputs);
    reopen();
  }

  private void reopen() {
    storage.delete(path(SUMMARY));
    storage.delete(root, entry -> Storage.isUnfinished(entry.name()));
  }

  private void protect(Set<String> declared, Collection<String> inputs) {
    Set<String> owned = new HashSet<>();
    for (String output : declared) {
      owned.add(Storage.resolve(path(output.contains(ANY) ? Storage.parent(output) : output)));
    }
    refuseInputsIn(owned, inputs, "would be overwritten");
  }

  /**
   * Deletes the chosen entries of a folder within this one, and half-written files. Folders that
   * this leaves empty go too.
   */
  public void remove(String folder, Predicate<Entry> chosen) {
    storage.delete(path(folder), entry -> Storage.isUnfinished(entry.name()) || chosen.test(entry));
    for (String above = folder; above.contains("/"); ) {
      above = Storage.parent(above);
      storage.delete(path(above), entry -> false);
    }
  }

  /** Whether a path that was read from a file stays within the folder. */
  public static boolean staysWithin(String relative) {
    return !ESCAPE.matcher("/" + relative + "/").find();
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
    storage.write(path(name), out -> JSON.writerWithDefaultPrettyPrinter().writeValue(out, value));
  }

  private Set<String> declared() {
    if (storage.stat(path(DECLARED)).isEmpty()) {
      return new LinkedHashSet<>();
    }
    try {
      String[] outputs = JSON.readValue(storage.read(path(DECLARED)), String[].class);
      for (String output : outputs) {
        if (output == null || !staysWithin(output)) {
          throw new IOException("it names " + output);
        }
      }
      return new LinkedHashSet<>(List.of(outputs));
    } catch (IOException e) {
      throw new InputException(path(DECLARED) + " is damaged; empty the folder yourself", e);
    }
  }

  /** Returns a value because a task must. */
  private Boolean remove(String[] outputs) {
    for (String output : outputs) {
      String name = Storage.name(output);
      if (!output.contains("/")) {
        storage.delete(path(output));
      } else if (output.contains(ANY)) {
        String suffix = name.substring(1);
        remove(Storage.parent(output), entry -> !entry.folder() && entry.name().endsWith(suffix));
      } else {
        remove(Storage.parent(output), entry -> entry.name().equals(name));
      }
    }
    return true;
  }
}
