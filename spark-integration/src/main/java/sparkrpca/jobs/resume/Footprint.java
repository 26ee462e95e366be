package sparkrpca.jobs.resume;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sparkrpca.Internal;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.state.SavedState;
import sparkrpca.storage.Storage;

/** The files that a step may write, as paths within the output folder. No two steps share one. */
@Internal
public final class Footprint {
  private static final Pattern NUMBERED = Pattern.compile("(?s)(.*?)(\\d{1,18})(\\.\\w+)");

  /** The files {@code <stem><number><extension>} from one number up to another. */
  private record Run(String stem, long from, long to, String extension) {}

  private final Set<String> files = new LinkedHashSet<>();
  private final List<Run> runs = new ArrayList<>();

  public Footprint add(String file) {
    files.add(file);
    return this;
  }

  /** Adds the files {@code <stem><number><extension>}, whatever the padding; {@code to} is not. */
  public Footprint add(String stem, long from, long to, String extension) {
    runs.add(new Run(stem, from, to, extension));
    return this;
  }

  SavedState save() {
    return new SavedState("footprint")
        .putList("files", files, file -> new SavedState("file").put("path", file))
        .putList(
            "runs",
            runs,
            run ->
                new SavedState("run")
                    .put("path", run.stem)
                    .put("from", run.from)
                    .put("to", run.to)
                    .put("extension", run.extension));
  }

  /** Takes in a saved one. */
  void add(SavedState saved) {
    files.addAll(saved.expect("footprint").getList("files", Footprint::pathOf));
    runs.addAll(
        saved.getList(
            "runs",
            run ->
                new Run(
                    pathOf(run),
                    run.getLong("from"),
                    run.getLong("to"),
                    run.getString("extension"))));
  }

  /** Deletes those of the files that exist. Each folder is gone through once. */
  void remove(OutputFolder out) {
    Map<String, NavigableMap<Long, Long>> numbers = new HashMap<>();
    Set<String> folders = new TreeSet<>();
    files.forEach(file -> folders.add(Storage.parent(file)));
    for (Run run : runs) {
      numbers
          .computeIfAbsent(run.stem + "*" + run.extension, pattern -> new TreeMap<>())
          .merge(run.from, run.to, Math::max);
      folders.add(Storage.parent(run.stem));
    }
    for (String folder : folders) {
      out.remove(folder, entry -> !entry.folder() && covers(folder, entry.name(), numbers));
    }
  }

  private boolean covers(
      String folder, String name, Map<String, NavigableMap<Long, Long>> numbers) {
    if (files.contains(folder + "/" + name)) {
      return true;
    }
    Matcher parts = NUMBERED.matcher(name);
    if (!parts.matches()) {
      return false;
    }
    long number = Long.parseLong(parts.group(2));
    Map.Entry<Long, Long> run =
        numbers
            .getOrDefault(
                folder + "/" + parts.group(1) + "*" + parts.group(3),
                Collections.emptyNavigableMap())
            .floorEntry(number);
    return run != null && number < run.getValue();
  }

  private static String pathOf(SavedState saved) {
    String path = saved.getString("path");
    if (!path.contains("/") || !OutputFolder.staysWithin(Storage.parent(path))) {
      throw saved.damaged("it names " + path);
    }
    return path;
  }
}
