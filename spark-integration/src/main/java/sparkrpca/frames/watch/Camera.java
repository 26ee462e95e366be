package sparkrpca.frames.watch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import sparkrpca.frames.inputs.Folder;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/**
 * One camera of a watched folder, as one listing saw it.
 *
 * @param name what its stream would like to be called
 * @param folder where its files are, relative to the watched folder; empty or ending in a slash
 * @param files its images and videos by their paths within that folder, in no order
 * @param folders those that were read for them, spelt like {@code folder} but from there on
 * @param whole whether none of those that have been taken was left out
 */
record Camera(
    String name, String folder, Map<String, Entry> files, List<String> folders, boolean whole) {

  /**
   * Each sub-folder is a camera, with all that lies under it. So is each video at the top, and so
   * are the images there together. Lists the top, and returns by the cameras' ids how to list each,
   * less the folders that come before a given file.
   */
  static SortedMap<String, Function<String, Camera>> find(Storage storage, String root) {
    Folder top = Folder.list(storage, root);
    SortedMap<String, Function<String, Camera>> cameras = new TreeMap<>();
    if (top.isLabelledSequence()) {
      cameras.put("", from -> of(top, "", from));
      return cameras;
    }
    Map<String, Entry> images = new HashMap<>();
    for (Entry entry : top.entries()) {
      if (entry.folder()) {
        String id = entry.name() + "/";
        cameras.put(id, from -> of(top.open(entry), id, from));
      } else if (FrameFiles.isVideo(entry.name())) {
        String name = FrameFiles.baseName(entry.name());
        cameras.put(
            entry.name(),
            from -> new Camera(name, "", Map.of(entry.name(), entry), List.of(), true));
      } else if (FrameFiles.isImage(entry.name())) {
        images.put(entry.name(), entry);
      }
    }
    if (!images.isEmpty()) {
      cameras.put("", from -> new Camera(top.name(), "", images, List.of(""), true));
    }
    return cameras;
  }

  Camera with(Map<String, Entry> seen, boolean all) {
    return new Camera(name, folder, seen, folders, all);
  }

  Entry file(String path) {
    return Objects.requireNonNull(files.get(path));
  }

  private static Camera of(Folder home, String id, String from) {
    if (home.output() && !id.isEmpty()) {
      return new Camera(home.name(), id, Map.of(), List.of(), true);
    }
    boolean framesAtTop =
        !home.isLabelledSequence() && home.entries().stream().anyMatch(Camera::isFrames);
    // Stored cursors name files from this folder on, so its spelling is exact.
    Optional<Entry> input =
        home.subfolder(Folder.INPUT).filter(it -> !framesAtTop && it.name().equals(Folder.INPUT));
    Folder frames = input.map(home::open).orElse(home);
    int prefix = Storage.child(frames.path(), "").length();
    Map<String, Entry> files = new HashMap<>();
    List<String> folders = new ArrayList<>(List.of(""));
    frames.walk(
        entries ->
            entries.stream()
                .filter(
                    entry ->
                        !entry.folder() || !isBefore(entry.path().substring(prefix) + "/", from))
                .toList(),
        (parent, folder) -> {
          boolean enter = !folder.output() && !folder.name().equalsIgnoreCase(Folder.TRUTH);
          if (enter) {
            folders.add(folder.path().substring(prefix) + "/");
          }
          return enter;
        },
        (folder, file) -> {
          if (isFrames(file)) {
            files.put(file.path().substring(prefix), file);
          }
        });
    return new Camera(
        home.name(),
        input.isPresent() ? id + Folder.INPUT + "/" : id,
        files,
        folders,
        from.isEmpty());
  }

  /** Whether all that is in a folder, given with its slash, sorts before a file. */
  static boolean isBefore(String folder, String file) {
    return !file.isEmpty()
        && !file.startsWith(folder)
        && FrameFiles.PATH_ORDER.compare(folder + "_", file) < 0;
  }

  static boolean isFrames(Entry entry) {
    return !entry.folder()
        && (FrameFiles.isImage(entry.name()) || FrameFiles.isVideo(entry.name()));
  }
}
