package sparkrpca.frames.layouts;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.layouts.CameraGroup.Member;
import sparkrpca.frames.layouts.NameClocks.Named;
import sparkrpca.storage.Storage;

/**
 * Sorts inputs into cameras by their paths. Two files are one camera's if their paths are the same
 * but for dates, times and counters. A number that is a channel keeps them apart.
 */
@Internal
public final class CameraGroups {

  private static final String TIME = NameFields.TIME;

  private CameraGroups() {}

  /** The cameras, in the order of their first inputs. */
  public static List<CameraGroup> of(List<Input> inputs) {
    List<Input> videos = inputs.stream().filter(input -> input.images().isEmpty()).toList();
    Map<String, Named> dated = NameClocks.read(videos.stream().map(Input::path).toList());
    List<CameraGroup> groups = new ArrayList<>();
    for (List<FileName> alike :
        grouped(
            videos.stream().map(v -> FileName.of(v, dated.get(v.path()))).toList(),
            FileName::shape)) {
      groups.addAll(alike.get(0).member().named() == null ? numbered(alike) : dated(alike));
    }
    Set<String> homes = groups.stream().map(CameraGroup::home).collect(Collectors.toSet());
    groups.addAll(PhotoFolders.group(inputs, homes));
    IdentityHashMap<Input, Integer> positions = new IdentityHashMap<>();
    inputs.forEach(input -> positions.put(input, positions.size()));
    groups.sort(
        Comparator.comparingInt(
            group -> Objects.requireNonNull(positions.get(group.members().get(0).input()))));
    return groups;
  }

  /** Of the numbers beside a time, some are channels, and others are counters or sizes. */
  private static List<CameraGroup> dated(List<FileName> alike) {
    NameFields first = alike.get(0).name();
    Set<Integer> counters = new HashSet<>();
    boolean sure = !alike.get(0).isHandheld();
    int part = -1;

    for (int field = 0; field < first.numbers().size(); field++) {
      int at = field;

      Collection<List<FileName>> byValue = grouped(alike, file -> file.name().numbers().get(at));
      boolean likeChannel =
          !first.isAfterTime(at) || first.numbers().get(at).length() <= NameFields.CHANNEL_DIGITS;
      if (first.followsChannelWord(at) || (byValue.size() == 1 && likeChannel)) {
        continue;
      }
      boolean together = startTogether(alike, at, counters);
      boolean recurs = 3 * byValue.size() <= 2 * alike.size();
      boolean fromOne =
          alike.stream().anyMatch(f -> f.name().value(at) == 0 || f.name().value(at) == 1);
      if (first.isPart(at) || !(likeChannel || together)) {
        counters.add(at);
        part = first.isPart(at) ? at : part;
      } else if (likeChannel ? !together && !recurs : fromOne && !recurs) {
        counters.add(at);
        sure = false;
        part = together ? at : part;
      }
    }
    int counted = part;
    List<CameraGroup> groups = new ArrayList<>();
    for (List<FileName> camera : grouped(alike, file -> file.name().without(counters, TIME))) {
      List<Member> members =
          camera.stream()
              .map(file -> file.numberedBy(counted))
              .sorted(
                  Comparator.comparing(
                          (Member m) -> Objects.requireNonNull(m.named()).earlier(ZoneOffset.UTC))
                      .thenComparing(m -> m.input().path(), FrameFiles.PATH_ORDER))
              .toList();
      groups.add(new CameraGroup(camera.get(0).home(counters), members, sure));
    }
    return groups;
  }

  /**
   * Whether files that differ in this number, and in none before it but counters, start together.
   */
  private static boolean startTogether(List<FileName> alike, int field, Set<Integer> counters) {
    Map<Object, String> values = new HashMap<>();
    long clashes = 0;
    for (FileName file : alike) {
      List<Object> moment = new ArrayList<>();
      moment.add(Objects.requireNonNull(file.member().named()).local());
      IntStream.range(0, field)
          .filter(before -> !counters.contains(before))
          .forEach(before -> moment.add(file.name().numbers().get(before)));
      String value = file.name().numbers().get(field);
      clashes += values.computeIfAbsent(moment, key -> value).equals(value) ? 0 : 1;
    }
    // A clock that was set back, or a burst of photographs, may give a few by chance.
    return 4 * clashes >= alike.size();
  }

  /** The last number that varies counts the files, unless it is a channel. */
  private static List<CameraGroup> numbered(List<FileName> alike) {
    NameFields first = alike.get(0).name();
    int counter =
        IntStream.range(0, first.numbers().size())
            .filter(at -> !first.isChannel(at))
            .filter(
                at ->
                    first.isPart(at) || grouped(alike, f -> f.name().numbers().get(at)).size() > 1)
            .max()
            .orElse(-1);
    Set<Integer> counters = Set.of(counter);
    List<CameraGroup> groups = new ArrayList<>();
    for (List<FileName> camera : grouped(alike, file -> file.name().without(counters, TIME))) {
      List<Member> members =
          camera.stream()
              .map(file -> file.numberedBy(counter))
              .sorted(partOrder(camera, counter))
              .toList();
      boolean oneFolder = grouped(members, m -> Storage.parent(m.input().path())).size() == 1;
      groups.add(
          members.size() == 1
              ? CameraGroup.alone(members.get(0))
              : new CameraGroup(
                  camera.get(0).home(counters),
                  members,
                  oneFolder && counter >= 0 && first.isPart(counter)));
    }
    return groups;
  }

  private static Comparator<Member> partOrder(List<FileName> camera, int counter) {
    List<Member> members = camera.stream().map(FileName::member).toList();
    Comparator<Member> byPath = inOrder(members, m -> m.input().path());
    boolean dated = camera.get(0).name().words().stream().anyMatch(word -> word.contains(TIME));
    return counter < 0 || dated
        ? byPath
        : inOrder(members, m -> Storage.parent(m.input().path()) + "/")
            .thenComparingLong(Member::part)
            .thenComparing(byPath);
  }

  /** Orders these members by a path of theirs, with its dates in order of time. */
  static Comparator<Member> inOrder(List<Member> members, Function<Member, String> path) {
    return Comparator.comparing(path, DateOrder.ofPaths(members.stream().map(path).toList()));
  }

  static <T> Collection<List<T>> grouped(List<T> items, Function<T, Object> key) {
    return items.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values();
  }
}
