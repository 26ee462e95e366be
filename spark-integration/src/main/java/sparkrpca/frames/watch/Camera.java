package sparkrpca.frames.watch;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import sparkrpca.frames.inputs.Folder;
import sparkrpca.frames.inputs.FrameFiles;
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

  /**
   * Each sub-folder is a camera, with all that lies under it. So is each video at the top, and so
   * are the images there together.
   */
  static List<Camera> list(Storage storage, String root) {
    Folder top = Folder.list(storage, root);
    if (top.isLabelledSequence()) {
      return List.of(of(top, ""));
    }
    List<Camera> cameras = new ArrayList<>();
    Map<String, Entry> images = new HashMap<>();
    for (Entry entry : top.entries()) {
      if (entry.folder()) {
        Folder folder = top.open(entry);
        if (!folder.output()) {
          cameras.add(of(folder, entry.name() + "/"));
        }
      } else if (FrameFiles.isVideo(entry.name())) {
        String name = FrameFiles.baseName(entry.name());
        cameras.add(new Camera(entry.name(), name, "", Map.of(entry.name(), entry)));
      } else if (FrameFiles.isImage(entry.name())) {
        images.put(entry.name(), entry);
      }
    }
    cameras.add(new Camera("", top.name(), "", images));
    cameras.removeIf(camera -> camera.files.isEmpty());
    cameras.sort(Comparator.comparing(Camera::id));
    return cameras;
  }

  Entry file(String path) {
    return Objects.requireNonNull(files.get(path));
  }

  private static Camera of(Folder home, String id) {
    boolean framesAtTop =
        !home.isLabelledSequence() && home.entries().stream().anyMatch(Camera::isFrames);
    // Stored cursors name files from this folder on, so its spelling is exact.
    Optional<Entry> input =
        home.subfolder(Folder.INPUT).filter(it -> !framesAtTop && it.name().equals(Folder.INPUT));
    Folder frames = input.map(home::open).orElse(home);
    int prefix = Storage.child(frames.path(), "").length();
    Map<String, Entry> files = new HashMap<>();
    frames.walk(
        UnaryOperator.identity(),
        (parent, folder) -> !folder.output() && !folder.name().equalsIgnoreCase(Folder.TRUTH),
        (folder, file) -> {
          if (isFrames(file)) {
            files.put(file.path().substring(prefix), file);
          }
        });
    return new Camera(id, home.name(), input.isPresent() ? id + Folder.INPUT + "/" : id, files);
  }

  private static boolean isFrames(Entry entry) {
    return !entry.folder()
        && (FrameFiles.isImage(entry.name()) || FrameFiles.isVideo(entry.name()));
  }
}
