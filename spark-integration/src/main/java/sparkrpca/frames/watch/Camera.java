package sparkrpca.frames.watch;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/**
 * One camera of a watched folder, as one listing saw it.
 *
 * @param id what identifies it from one listing to the next
 * @param name what its stream would like to be called
 * @param folder where its files are, relative to the watched folder; empty or ending in a slash
 * @param files its images and videos by their paths within that folder, in no order
 */
record Camera(String id, String name, String folder, Map<String, Entry> files) {

  /** Folder by folder in natural order, so that day2/1.jpg comes after day1/9.jpg. */
  static final Comparator<String> ORDER = Camera::comparePaths;

  /**
   * Each sub-folder is a camera, with all that lies under it. So is each video at the top, and so
   * are the images there together.
   */
  static List<Camera> list(Storage storage, String root) {
    List<Entry> entries = visible(storage.list(root));
    if (isLabelledSequence(entries)) {
      return List.of(ofFolder(storage, Storage.name(root), "", entries));
    }
    List<Camera> cameras = new ArrayList<>();
    Map<String, Entry> images = new HashMap<>();
    for (Entry entry : entries) {
      if (entry.folder()) {
        String folder = entry.name() + "/";
        cameras.add(ofFolder(storage, entry.name(), folder, inside(storage, entry.path())));
      } else if (FrameFiles.isVideo(entry.name())) {
        String name = FrameFiles.baseName(entry.name());
        cameras.add(new Camera(entry.name(), name, "", Map.of(entry.name(), entry)));
      } else if (FrameFiles.isImage(entry.name())) {
        images.put(entry.name(), entry);
      }
    }
    cameras.add(new Camera("", Storage.name(root), "", images));
    cameras.removeIf(camera -> camera.files.isEmpty());
    cameras.sort(Comparator.comparing(Camera::id));
    return cameras;
  }

  Entry file(String path) {
    return Objects.requireNonNull(files.get(path));
  }

  private static Camera ofFolder(Storage storage, String name, String folder, List<Entry> entries) {
    Map<String, Entry> files = new HashMap<>();
    for (Entry entry : entries) {
      if (entry.folder() && entry.name().equals("input") && !hasFrames(entries)) {
        collect(storage, inside(storage, entry.path()), "", files);
        return new Camera(folder, name, folder + "input/", files);
      }
    }
    collect(storage, entries, "", files);
    return new Camera(folder, name, folder, files);
  }

  private static void collect(
      Storage storage, List<Entry> entries, String prefix, Map<String, Entry> files) {
    for (Entry entry : entries) {
      if (entry.folder() && !entry.name().equalsIgnoreCase("groundtruth")) {
        collect(storage, inside(storage, entry.path()), prefix + entry.name() + "/", files);
      } else if (isFrames(entry)) {
        files.put(prefix + entry.name(), entry);
      }
    }
  }

  /** Nothing, for a folder that was just removed or that holds a job's results. */
  private static List<Entry> inside(Storage storage, String folder) {
    try {
      List<Entry> entries = storage.list(folder);
      boolean results = entries.stream().anyMatch(e -> e.name().equals(Inputs.OUTPUT_MARK));
      return results ? List.of() : visible(entries);
    } catch (UncheckedIOException e) {
      if (storage.stat(folder).isPresent()) {
        throw e;
      }
      return List.of();
    }
  }

  private static List<Entry> visible(List<Entry> entries) {
    return entries.stream().filter(entry -> !FrameFiles.isHidden(entry.name())).toList();
  }

  private static boolean isLabelledSequence(List<Entry> entries) {
    return entries.stream()
        .filter(Entry::folder)
        .map(Entry::name)
        .toList()
        .containsAll(List.of("input", "groundtruth"));
  }

  /** Pictures beside a labelled sequence's folders, such as its region of interest, are none. */
  private static boolean hasFrames(List<Entry> entries) {
    return !isLabelledSequence(entries) && entries.stream().anyMatch(Camera::isFrames);
  }

  private static boolean isFrames(Entry entry) {
    return !entry.folder()
        && (FrameFiles.isImage(entry.name()) || FrameFiles.isVideo(entry.name()));
  }

  private static int comparePaths(String left, String right) {
    int a = left.indexOf('/');
    int b = right.indexOf('/');
    // The dot keeps the end of a folder's name from being taken for an extension.
    int order =
        FrameFiles.NATURAL_ORDER.compare(
            a < 0 ? left : left.substring(0, a) + ".", b < 0 ? right : right.substring(0, b) + ".");
    return order != 0 || a < 0 || b < 0
        ? order
        : comparePaths(left.substring(a + 1), right.substring(b + 1));
  }
}
