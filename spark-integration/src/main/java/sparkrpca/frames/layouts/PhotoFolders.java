package sparkrpca.frames.layouts;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.layouts.CameraGroup.Member;
import sparkrpca.frames.layouts.NameClocks.Named;
import sparkrpca.storage.Storage;

/** Sorts photographs into cameras: one folder may hold several, and one may fill many folders. */
@Internal
public final class PhotoFolders {
  private PhotoFolders() {}

  /**
   * Splits each folder of dated photographs by camera, and puts them in order of time. Other inputs
   * stay as they are.
   */
  public static List<Input> split(List<Input> inputs) {
    List<Input> split = new ArrayList<>();
    for (Input input : inputs) {
      List<String> paths = input.imagePaths();
      if (paths.isEmpty() || input.truth() != null || NameClocks.ofAll(paths).isEmpty()) {
        split.add(input);
        continue;
      }
      Map<String, Named> dated = NameClocks.read(paths);
      List<FileName> photos =
          paths.stream()
              .map(path -> nameOf(path, Objects.requireNonNull(dated.get(path))))
              .sorted(Comparator.comparing(PhotoFolders::time))
              .toList();
      for (List<FileName> camera : cameras(photos)) {
        List<String> names =
            camera.stream().map(photo -> Storage.name(photo.member().input().path())).toList();
        split.add(new Input(input.stream(), input.path(), names, null));
      }
    }
    return split;
  }

  /**
   * Joins folders that differ only in their date, or in a memory card's number.
   *
   * @param videos the homes of cameras' videos, from whose names their snapshots' must differ
   */
  static List<CameraGroup> group(List<Input> inputs, Set<String> videos) {
    Map<String, List<Member>> byHome = new LinkedHashMap<>();
    Set<String> dated = new HashSet<>();
    for (Input input : inputs.stream().filter(input -> !input.images().isEmpty()).toList()) {
      String first = Storage.child(input.path(), input.images().get(0));
      Named named = NameClocks.read(List.of(first)).get(first);
      String home = input.truth() == null ? DatedFolder.of(input.path()).home() : input.path();
      if (named != null && input.truth() == null) {
        home = homeOf(nameOf(first, named));
        dated.add(home);
      }
      byHome.computeIfAbsent(home, key -> new ArrayList<>()).add(Member.plain(input));
    }
    List<CameraGroup> groups = new ArrayList<>();
    byHome.forEach(
        (home, members) -> {
          members.sort(Comparator.comparing(m -> m.input().path() + "/", FrameFiles.PATH_ORDER));
          String name = FileName.tidy(home) + (videos.contains(home) ? "_photos" : "");
          groups.add(
              members.size() == 1 && !dated.contains(home)
                  ? CameraGroup.alone(members.get(0))
                  : new CameraGroup(name, members, dated.contains(home)));
        });
    return groups;
  }

  /** Names that differ are cameras if they were in use at the same time, or say that they are. */
  private static Collection<List<FileName>> cameras(List<FileName> photos) {
    List<List<FileName>> byName = List.copyOf(CameraGroups.grouped(photos, PhotoFolders::homeOf));
    for (int i = 1; i < byName.size(); i++) {
      List<FileName> before = byName.get(i - 1);
      if (time(byName.get(i).get(0)).isBefore(time(before.get(before.size() - 1)))) {
        return byName;
      }
    }
    return CameraGroups.grouped(photos, photo -> photo.name().channels());
  }

  private static FileName nameOf(String path, Named named) {
    return FileName.of(new Input("", path, List.of(), null), named);
  }

  private static String homeOf(FileName photo) {
    return photo.home(photo.name().likeCounters());
  }

  private static Instant time(FileName photo) {
    return Objects.requireNonNull(photo.member().named()).earlier(ZoneOffset.UTC);
  }
}
