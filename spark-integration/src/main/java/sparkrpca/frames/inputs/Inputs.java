package sparkrpca.frames.inputs;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.codec.image.Tiff;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Fingerprint;
import sparkrpca.storage.Storage;

/** Turns files, folders and globs into streams, from folder listings and a few first bytes. */
@Internal
public final class Inputs {
  /** The hidden list by which a job marks its output folder. */
  public static final String OUTPUT_MARK = ".rpca-outputs";

  /** What a stream's folder of results may hold. */
  private static final Set<String> RESULTS =
      Set.of("masks", "backgrounds", "background.png", "overlay.mp4", "clips", "thumbnails");

  /**
   * Once a folder has shown this many single pictures of a format, the rest are not looked into.
   */
  private static final int ENOUGH_STILLS = 3;

  /** Nor are the files of an unknown kind, once a folder has shown this many that are no video. */
  private static final int ENOUGH_STRANGERS = 20;

  /**
   * What some paths hold.
   *
   * @param passedOver the files that are neither video nor images
   * @param versions of each file that was seen, and of each folder of ground truth
   */
  public record Listing(
      List<Input> inputs, List<String> passedOver, Map<String, Version> versions) {
    /** Inputs whose versions are not known. */
    public Listing(List<Input> inputs, List<String> passedOver) {
      this(inputs, passedOver, Map.of());
    }

    public Version versionOf(String path) {
      return versions.getOrDefault(path, new Version(0, 0));
    }
  }

  /**
   * What tells a file from its earlier self.
   *
   * @param mark its time of modification; for a folder, a fingerprint of all its files'
   */
  public record Version(long bytes, long mark) {}

  /** A stream that is to be named after {@code home}. */
  private record Found(String home, Set<String> images, @Nullable String truth) {}

  private record Source(String path, String series) {}

  private final Storage storage;
  private final Map<Source, Found> found = new LinkedHashMap<>();
  private final Set<String> passedOver = new LinkedHashSet<>();
  private final Map<String, Integer> strangers = new HashMap<>();
  private final Set<String> disguised = new HashSet<>();
  private final Map<String, Integer> stills = new HashMap<>();
  private final Map<String, Version> versions = new HashMap<>();
  private int sightings;

  private Inputs(Storage storage) {
    this.storage = storage;
  }

  /**
   * The streams at some paths, each once. Refuses a path that gives none.
   *
   * @param reserved names that no stream may take
   */
  public static List<Input> find(Storage storage, List<String> paths, Set<String> reserved) {
    return list(storage, paths, reserved).inputs();
  }

  /** As {@link #find}, with the files that gave nothing. */
  public static Listing list(Storage storage, List<String> paths, Set<String> reserved) {
    Inputs inputs = new Inputs(storage);
    paths.forEach(inputs::add);
    List<String> homes = inputs.found.values().stream().map(Found::home).toList();
    List<String> names = StreamNames.distinct(homes, reserved);
    List<Input> streams = new ArrayList<>();
    inputs.found.forEach(
        (source, stream) ->
            streams.add(
                new Input(
                    names.get(streams.size()),
                    source.path(),
                    FrameFiles.inOrder(stream.images()),
                    stream.truth(),
                    source.series())));
    inputs.found.keySet().forEach(source -> inputs.passedOver.remove(source.path()));
    return new Listing(streams, List.copyOf(inputs.passedOver), inputs.versions);
  }

  private void add(String path) {
    String qualified = storage.qualify(path);
    List<Entry> matches = storage.match(qualified);
    if (matches.isEmpty()) {
      throw new InputException(path + " does not exist; check the path");
    }
    int before = sightings;
    int passedBefore = passedOver.size();
    for (Entry entry : sorted(matches)) {
      if (entry.folder()) {
        addFolder(Folder.list(storage, entry.path()));
      } else if (entry.path().equals(qualified)
          && !FrameFiles.isImage(entry.name())
          && !FrameFiles.mayHoldSeveral(entry.name())) {
        // A file that is named outright is tried as a video whatever its extension.
        note(entry);
        addVideo(entry.path());
      } else {
        addFile(entry);
      }
    }
    if (sightings == before) {
      throw new InputException(
          path
              + " holds no video or images"
              + passedOver.stream()
                  .skip(passedBefore)
                  .findFirst()
                  .map(file -> " of a known kind, only files such as " + Storage.name(file))
                  .orElse("; check the path"));
    }
  }

  private void addFolder(Folder top) {
    if (!addSequence(top)) {
      top.walk(
          Inputs::sorted,
          // Results of an earlier run are not footage, though footage may lie beside them.
          (parent, folder) -> !(parent.output() && isResult(folder)) && !addSequence(folder),
          (folder, file) -> {
            if (!folder.output() || FrameFiles.mayBeVideo(file.name())) {
              addFile(file);
            }
          });
    }
  }

  /** Adds a folder as one stream if it keeps its frames in {@code input}. */
  private boolean addSequence(Folder folder) {
    Optional<Entry> input = folder.subfolder(Folder.INPUT);
    if (input.isEmpty() || !(folder.isLabelledSequence() || holdsNoOtherStream(folder))) {
      return false;
    }
    List<Entry> files = folder.open(input.get()).entries();
    List<String> frames = images(files);
    if (!frames.isEmpty()) {
      String truth = folder.subfolder(Folder.TRUTH).map(Entry::path).orElse(null);
      addImages(input.get().path(), folder.path(), frames, truth);
      files.forEach(this::note);
      if (truth != null) {
        noteTruth(truth);
      }
    }
    return !frames.isEmpty();
  }

  private void note(Entry file) {
    versions.put(file.path(), new Version(file.length(), file.modified()));
  }

  private void noteTruth(String folder) {
    Fingerprint labels = new Fingerprint();
    try {
      sorted(storage.list(folder)).forEach(labels::add);
    } catch (UncheckedIOException e) {
      // It is named when it is scored against.
      Skipped.rethrowIfPassing(e);
    }
    versions.put(folder, new Version(0, labels.value()));
  }

  private static boolean isResult(Folder folder) {
    return folder.entries().stream()
        .map(Entry::name)
        .anyMatch(name -> RESULTS.contains(name) || name.endsWith(".parquet"));
  }

  private static boolean holdsNoOtherStream(Folder folder) {
    return folder.entries().stream().filter(e -> e.folder() || FrameFiles.isVideo(e.name())).count()
        == 1;
  }

  private void addFile(Entry file) {
    note(file);
    boolean either = FrameFiles.mayHoldSeveral(file.name());
    if (either ? !holdsSeveral(file) : FrameFiles.isImage(file.name())) {
      String folder = Storage.parent(file.path());
      addImages(folder, folder, List.of(file.name()), null);
    } else if (either || FrameFiles.isVideo(file.name()) || isDisguisedVideo(file)) {
      addVideo(file.path());
    } else if (!FrameFiles.isHidden(file.name())) {
      passedOver.add(file.path());
    }
  }

  private boolean isDisguisedVideo(Entry file) {
    String kind = kindOf(file);
    if (FrameFiles.isHidden(file.name())
        || !FrameFiles.mayBeVideo(file.name())
        || (strangers.getOrDefault(kind, 0) >= ENOUGH_STRANGERS && !disguised.contains(kind))) {
      return false;
    } else if (isVideo(file)) {
      disguised.add(kind);
      return true;
    }
    strangers.merge(kind, 1, Integer::sum);
    return false;
  }

  private boolean isVideo(Entry file) {
    try {
      return VideoIndex.isVideo(storage, file.path());
    } catch (UncheckedIOException e) {
      // It is named as passed over.
      Skipped.rethrowIfPassing(e);
      return false;
    }
  }

  private static String kindOf(Entry file) {
    return Storage.child(Storage.parent(file.path()), FrameFiles.extension(file.name()));
  }

  private boolean holdsSeveral(Entry file) {
    String kind = kindOf(file);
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
    for (String series : seriesOf(path)) {
      found.putIfAbsent(new Source(path, series), new Found(home + series, Set.of(), null));
    }
  }

  private List<String> seriesOf(String path) {
    if (FrameFiles.isVideo(Storage.name(path))) {
      return List.of("");
    }
    try {
      if (Tiff.isTiff(storage, path)) {
        try (Tiff tiff = Tiff.open(storage, path)) {
          return List.copyOf(tiff.series().keySet());
        }
      }
    } catch (InputException | UncheckedIOException e) {
      // It is named when it is opened.
      Skipped.rethrowIfPassing(e);
    }
    return List.of("");
  }

  private void addImages(String folder, String home, List<String> names, @Nullable String truth) {
    sightings++;
    found
        .computeIfAbsent(
            new Source(folder, ""), key -> new Found(home, new LinkedHashSet<>(), truth))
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

  private static List<Entry> sorted(Collection<Entry> entries) {
    return entries.stream()
        .sorted(
            Comparator.comparing(Entry::name, FrameFiles.NATURAL_ORDER).thenComparing(Entry::path))
        .toList();
  }
}
