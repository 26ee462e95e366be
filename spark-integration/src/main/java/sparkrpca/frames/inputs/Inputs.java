package sparkrpca.frames.inputs;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/** Turns files, folders and globs into streams, from folder listings and a few first bytes. */
@Internal
public final class Inputs {
  /** The hidden list by which a job marks its output folder. */
  public static final String OUTPUT_MARK = ".rpca-outputs";

  /** What a stream's folder of results may hold. */
  private static final Set<String> RESULTS =
      Set.of("masks", "backgrounds", "background.png", "overlay.mp4");

  /**
   * Once a folder has shown this many single pictures of a format, the rest are not looked into.
   */
  private static final int ENOUGH_STILLS = 3;

  /** A stream that is to be named after {@code home}. */
  private record Found(String home, Set<String> images, @Nullable String truth) {}

  private final Storage storage;
  private final Map<String, Found> found = new LinkedHashMap<>();
  private final Map<String, Integer> stills = new HashMap<>();
  private int sightings;

  /** A file of the current path that is neither video nor image, to explain why it gave nothing. */
  private @Nullable String passedOver;

  private Inputs(Storage storage) {
    this.storage = storage;
  }

  /**
   * The streams at some paths, each once. Refuses a path that gives none.
   *
   * @param reserved names that no stream may take
   */
  public static List<Input> find(Storage storage, List<String> paths, Set<String> reserved) {
    Inputs inputs = new Inputs(storage);
    paths.forEach(inputs::add);
    List<String> homes = inputs.found.values().stream().map(Found::home).toList();
    List<String> names = StreamNames.distinct(homes, reserved);
    List<Input> streams = new ArrayList<>();
    inputs.found.forEach(
        (path, stream) ->
            streams.add(
                new Input(
                    names.get(streams.size()),
                    path,
                    List.copyOf(stream.images()),
                    stream.truth())));
    return streams;
  }

  private void add(String path) {
    String qualified = storage.qualify(path);
    List<Entry> matches = storage.match(qualified);
    if (matches.isEmpty()) {
      throw new InputException(path + " does not exist; check the path");
    }
    int before = sightings;
    passedOver = null;
    for (Entry entry : sorted(matches)) {
      if (entry.folder()) {
        addFolder(entry.path());
      } else if (entry.path().equals(qualified)
          && !FrameFiles.isImage(entry.name())
          && !FrameFiles.mayHoldSeveral(entry.name())) {
        // A file that is named outright is tried as a video whatever its extension.
        addVideo(entry.path());
      } else {
        addFile(entry);
      }
    }
    if (sightings == before) {
      throw new InputException(
          path
              + " holds no video or images"
              + (passedOver == null
                  ? "; check the path"
                  : " of a known kind, only files such as " + passedOver));
    }
  }

  private void addFolder(String folder) {
    List<Entry> entries = storage.list(folder);
    Optional<Entry> input = subfolder(entries, "input");
    List<String> frames = input.map(entry -> images(storage.list(entry.path()))).orElse(List.of());
    Optional<Entry> truth = subfolder(entries, "groundtruth");
    if (!frames.isEmpty() && (truth.isPresent() || holdsNoOtherStream(entries))) {
      addImages(input.orElseThrow().path(), folder, frames, truth.map(Entry::path).orElse(null));
      return;
    }
    // Masks from an earlier run are not footage, though footage may lie beside them.
    boolean output = entries.stream().anyMatch(entry -> entry.name().equals(OUTPUT_MARK));
    for (Entry entry : sorted(entries)) {
      if (!entry.folder()) {
        addFile(entry);
      } else if (!FrameFiles.isHidden(entry.name()) && !(output && isResult(entry))) {
        addFolder(entry.path());
      }
    }
  }

  private boolean isResult(Entry folder) {
    return storage.list(folder.path()).stream().anyMatch(entry -> RESULTS.contains(entry.name()));
  }

  private static boolean holdsNoOtherStream(List<Entry> entries) {
    return entries.stream()
            .filter(
                entry ->
                    entry.folder()
                        ? !FrameFiles.isHidden(entry.name())
                        : FrameFiles.isVideo(entry.name()))
            .count()
        == 1;
  }

  private void addFile(Entry file) {
    boolean either = FrameFiles.mayHoldSeveral(file.name());
    if (either ? !holdsSeveral(file) : FrameFiles.isImage(file.name())) {
      String folder = Storage.parent(file.path());
      addImages(folder, folder, List.of(file.name()), null);
    } else if (either || FrameFiles.isVideo(file.name())) {
      addVideo(file.path());
    } else if (passedOver == null && !FrameFiles.isHidden(file.name())) {
      passedOver = file.name();
    }
  }

  private boolean holdsSeveral(Entry file) {
    String kind = Storage.child(Storage.parent(file.path()), FrameFiles.extension(file.name()));
    if (stills.getOrDefault(kind, 0) == ENOUGH_STILLS) {
      return false;
    }
    try {
      if (ImageDecoder.holdsSeveral(storage, file.path())) {
        return true;
      }
    } catch (InputException | UncheckedIOException e) {
      // It is named when it is read as a frame.
      Skipped.rethrowIfPassing(e);
    }
    stills.merge(kind, 1, Integer::sum);
    return false;
  }

  private void addVideo(String path) {
    sightings++;
    String home = Storage.child(Storage.parent(path), FrameFiles.baseName(Storage.name(path)));
    found.putIfAbsent(path, new Found(home, Set.of(), null));
  }

  private void addImages(String folder, String home, List<String> names, @Nullable String truth) {
    sightings++;
    found
        .computeIfAbsent(
            folder, key -> new Found(home, new TreeSet<>(FrameFiles.NATURAL_ORDER), truth))
        .images()
        .addAll(names);
  }

  private static List<String> images(List<Entry> entries) {
    return entries.stream()
        .filter(e -> !e.folder())
        .map(Entry::name)
        .filter(FrameFiles::isImage)
        .toList();
  }

  private static Optional<Entry> subfolder(List<Entry> entries, String name) {
    return entries.stream().filter(e -> e.folder() && e.name().equalsIgnoreCase(name)).findFirst();
  }

  private static List<Entry> sorted(Collection<Entry> entries) {
    return entries.stream()
        .sorted(
            Comparator.comparing(Entry::name, FrameFiles.NATURAL_ORDER).thenComparing(Entry::path))
        .toList();
  }
}
