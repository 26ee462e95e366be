package sparkrpca.frames.layouts;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.layouts.CameraGroup.Member;
import sparkrpca.frames.layouts.NameClocks.Named;
import sparkrpca.storage.Storage;

/** Sorts photographs into cameras: one folder may hold several, and one may fill many folders. */
@Internal
public final class PhotoFolders {
  /** So many names tell a time of day from a counter. */
  private static final int ENOUGH_NAMES = 100;

  /** The words that a name starts with, as front_door does in front_door-1741996629-k3x9.jpg. */
  private static final Pattern LEAD = Pattern.compile("\\p{L}[\\p{L}_ -]*(?=[-_ ])");

  private PhotoFolders() {}

  /**
   * Puts a folder's photographs in order of time where their names sort otherwise, as 1.00 PM and
   * 01.04.2025 do. Names that differ before their time keep their places.
   */
  public static Input inOrder(Input input) {
    return isPlainFolder(input) ? input.with(inOrder(input, dated(input))) : input;
  }

  /**
   * Splits each folder of dated photographs by camera, and puts them in order of time. A few
   * without a date, such as a copy of the latest, are set apart. Other inputs stay whole.
   */
  public static List<Input> split(List<Input> inputs) {
    List<Input> split = new ArrayList<>();
    for (Input input : inputs) {
      Map<String, Named> dated = isPlainFolder(input) ? dated(input) : Map.of();
      if (dated.isEmpty()) {
        split.add(isPlainFolder(input) ? input.with(inOrder(input, dated)) : input);
        continue;
      }
      List<FileName> photos = new ArrayList<>();
      List<String> undated = new ArrayList<>();
      for (String path : input.imagePaths()) {
        Named named = dated.get(path);
        if (named == null) {
          undated.add(Storage.name(path));
        } else {
          photos.add(nameOf(path, named));
        }
      }
      photos.sort(Comparator.comparing(photo -> time(photo)));
      for (List<FileName> camera : cameras(photos)) {
        split.add(input.with(camera.stream().map(PhotoFolders::fileOf).toList()));
      }
      if (!undated.isEmpty()) {
        split.add(input.with(undated));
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
    record Home(String path, boolean dated) {}
    Map<Home, List<Member>> byHome = new LinkedHashMap<>();
    for (Input input : inputs.stream().filter(input -> !input.images().isEmpty()).toList()) {
      Home home = new Home(input.path(), false);
      if (isPlainFolder(input)) {
        List<String> some =
            input.with(input.images().stream().limit(ENOUGH_NAMES).toList()).imagePaths();
        Named named = NameClocks.readMost(some).get(some.get(0));
        home =
            named == null
                ? new Home(DatedFolder.of(input.path()).home(), false)
                : new Home(homeOf(nameOf(some.get(0), named)), true);
      }
      byHome.computeIfAbsent(home, key -> new ArrayList<>()).add(Member.plain(input));
    }
    List<CameraGroup> groups = new ArrayList<>();
    byHome.forEach(
        (home, members) -> {
          members.sort(CameraGroups.inOrder(members, m -> m.input().path() + "/"));
          String name = FileName.tidy(home.path) + (videos.contains(home.path) ? "_photos" : "");
          groups.add(
              members.size() == 1 && !home.dated
                  ? CameraGroup.alone(members.get(0))
                  : new CameraGroup(name, members, home.dated));
        });
    return groups;
  }

  /** A labelled sequence keeps the order that its labels have. */
  private static boolean isPlainFolder(Input input) {
    return !input.images().isEmpty() && input.truth() == null;
  }

  private static Map<String, Named> dated(Input folder) {
    return NameClocks.readMost(folder.imagePaths());
  }

  private static List<String> inOrder(Input folder, Map<String, Named> dated) {
    List<String> names = new ArrayList<>(folder.images());
    if (dated.isEmpty()) {
      if (WrittenDate.endingInYear(names.get(0)).isPresent()) {
        names.sort(DateOrder.ofPaths(folder.images()));
      }
      return names;
    }
    Function<String, @Nullable Named> named = name -> dated.get(Storage.child(folder.path(), name));
    for (int from = 0, to = 1; from < names.size(); from = to++) {
      Named first = named.apply(names.get(from));
      while (to < names.size() && startAlike(first, named.apply(names.get(to)))) {
        to++;
      }
      names
          .subList(from, to)
          .sort(Comparator.comparing(name -> time(Objects.requireNonNull(named.apply(name)))));
    }
    return names;
  }

  private static boolean startAlike(@Nullable Named one, @Nullable Named other) {
    return one != null && other != null && one.name().before().equals(other.name().before());
  }

  /**
   * Names say that they are cameras by their channels, and by their first words if all have some.
   */
  private static List<List<FileName>> cameras(List<FileName> photos) {
    boolean worded = photos.stream().noneMatch(photo -> leadOf(photo).isEmpty());
    return CameraGroups.grouped(
            photos, photo -> List.of(photo.name().channels(), worded ? leadOf(photo) : ""))
        .stream()
        .flatMap(alike -> inUseTogether(alike).stream())
        .toList();
  }

  /** Names that differ in any other way are cameras if they were in use at the same time. */
  private static List<List<FileName>> inUseTogether(List<FileName> photos) {
    List<List<FileName>> byName = List.copyOf(CameraGroups.grouped(photos, PhotoFolders::homeOf));
    for (int i = 1; i < byName.size(); i++) {
      List<FileName> before = byName.get(i - 1);
      if (time(byName.get(i).get(0)).isBefore(time(before.get(before.size() - 1)))) {
        return byName;
      }
    }
    return List.of(photos);
  }

  private static String leadOf(FileName photo) {
    Matcher lead = LEAD.matcher(photo.name().words().get(0));
    return lead.lookingAt() ? lead.group() : "";
  }

  private static String fileOf(FileName photo) {
    return Storage.name(photo.member().input().path());
  }

  private static FileName nameOf(String path, Named named) {
    return FileName.of(new Input("", path, List.of(), null), named);
  }

  private static String homeOf(FileName photo) {
    return photo.home(photo.name().likeCounters());
  }

  private static Instant time(Named named) {
    return named.reading().earlier(ZoneOffset.UTC);
  }

  private static Instant time(FileName photo) {
    return Objects.requireNonNull(photo.member().named()).earlier(ZoneOffset.UTC);
  }
}
