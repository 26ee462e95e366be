package sparkrpca.frames.recordings;

import java.io.Serializable;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.frames.clips.VideoClip;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.clock.Dated;
import sparkrpca.frames.clock.Schedule;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.layouts.CameraGroup;
import sparkrpca.frames.layouts.CameraGroup.Member;
import sparkrpca.frames.layouts.CameraGroups;
import sparkrpca.frames.layouts.ClockReading;
import sparkrpca.frames.layouts.PhotoFolders;
import sparkrpca.storage.Fingerprint;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.Waves;

/** Decides which files to open, opens them in tasks, and gives them back by camera. */
final class Opening {

  /** Around a repeated hour, the files before and after it help to tell the two apart. */
  private static final Duration REPEATED = Duration.ofHours(2);

  // What opening a file takes, more or less.
  private static final double FILE_MILLIS = 20;
  private static final double BYTES_A_MILLI = 100_000;

  /** The key is the one that its index has on a shelf. */
  private record Request(Input input, @Nullable ClockReading named, boolean pictures, long key)
      implements Serializable {
    Answer answer(IndexShelf.Indexed video) {
      return Answer.of(OpenedFile.ofVideo(input, named, video));
    }
  }

  private record Answer(@Nullable OpenedFile file, @Nullable Skipped skipped)
      implements Serializable {
    static Answer of(OpenedFile file) {
      return new Answer(file, file.clip().damage().orElse(null));
    }
  }

  private Opening() {}

  /** The cameras that have a readable file. What cannot be read is added to {@code skipped}. */
  static List<OpenedCamera> cameras(
      Supplier<JavaSparkContext> spark,
      Storage storage,
      Inputs.Listing listing,
      FootageSettings settings,
      @Nullable IndexShelf shelf,
      Set<Skipped> skipped) {
    List<CameraGroup> groups = groups(listing.inputs(), settings.joining());
    List<List<Member>> wanted =
        groups.stream().map(group -> inRange(group, settings.clock())).toList();
    List<Request> requests = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      boolean pictures = !groups.get(i).sure();
      for (Member member : wanted.get(i)) {
        String path = member.input().path();
        long key = Fingerprint.of(path, listing.versionOf(path), settings.rate(), pictures);
        requests.add(new Request(member.input(), member.named(), pictures, key));
      }
    }
    Iterator<Answer> answers = answers(spark, storage, listing, requests, settings.rate(), shelf);
    List<OpenedCamera> cameras = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      CameraGroup group = groups.get(i);
      List<OpenedCamera.File> files = new ArrayList<>();
      for (Member member : wanted.get(i)) {
        Answer answer = answers.next();
        if (answer.file != null) {
          files.add(new OpenedCamera.File(member, answer.file));
        }
        if (answer.skipped != null) {
          skipped.add(answer.skipped);
        }
      }
      if (!files.isEmpty()) {
        Member first = group.members().get(0);
        OpenedCamera camera =
            new OpenedCamera(
                group.home(), files, files.get(0).member().equals(first) ? null : first.named());
        cameras.addAll(group.sure() ? List.of(camera) : camera.byPictures());
      }
    }
    return cameras;
  }

  /** From the shelf, or else from tasks; a single file is opened here. */
  private static Iterator<Answer> answers(
      Supplier<JavaSparkContext> spark,
      Storage storage,
      Inputs.Listing listing,
      List<Request> requests,
      double rate,
      @Nullable IndexShelf shelf) {
    Map<Long, IndexShelf.Indexed> known = shelf == null ? Map.of() : shelf.contents(spark);
    List<Request> unknown = requests.stream().filter(one -> !known.containsKey(one.key)).toList();
    Deque<Answer> opened = new ArrayDeque<>();
    if (unknown.size() <= 1) {
      opened.addAll(open(storage, unknown, rate, shelf));
    } else {
      Waves<Request, Answer> waves =
          new Waves<>(spark.get(), some -> open(storage, some, rate, shelf), opened::add);
      for (Request request : unknown) {
        Input input = request.input;
        waves.add(
            request,
            FILE_MILLIS
                + input.images().size()
                + listing.versionOf(input.path()).bytes() / BYTES_A_MILLI);
      }
      waves.finish();
    }
    return requests.stream()
        .map(one -> known.containsKey(one.key) ? one.answer(known.get(one.key)) : opened.pop())
        .iterator();
  }

  private static List<Answer> open(
      Storage storage, List<Request> requests, double rate, @Nullable IndexShelf shelf) {
    List<Answer> answers = new ArrayList<>();
    List<IndexShelf.Indexed> videos = new ArrayList<>();
    for (Request request : requests) {
      Answer answer = open(storage, request, rate);
      answers.add(answer);
      if (answer.file != null && answer.file.clip() instanceof VideoClip video) {
        videos.add(new IndexShelf.Indexed(request.key, video.index(), answer.file.ends(), null));
      }
    }
    Map<Long, IndexShelf.Indexed> shelved = shelf == null ? Map.of() : shelf.put(videos);
    for (int i = 0; i < answers.size(); i++) {
      IndexShelf.Indexed video = shelved.get(requests.get(i).key);
      if (video != null) {
        answers.set(i, requests.get(i).answer(video));
      }
    }
    return answers;
  }

  private static List<CameraGroup> groups(List<Input> inputs, FootageSettings.Joining joining) {
    if (joining == FootageSettings.Joining.STREAM) {
      return CameraGroups.of(PhotoFolders.split(inputs));
    }
    List<CameraGroup> groups = CameraGroups.of(inputs.stream().map(PhotoFolders::inOrder).toList());
    return joining == FootageSettings.Joining.RECORDING
        ? groups
        : groups.stream().flatMap(it -> it.members().stream()).map(CameraGroup::alone).toList();
  }

  /** The files that their names do not rule out; at least one, to tell the user where it lies. */
  private static List<Member> inRange(CameraGroup group, ClockSettings clock) {
    List<Member> members = group.members();
    ClockReading first = members.get(0).named();
    boolean plain =
        members.stream().allMatch(m -> m.named() != null && m.named().certain() && m.part() < 0);
    if (clock.bounds().isEmpty() || first == null || !group.sure() || !plain) {
      return members;
    }
    Schedule schedule =
        Schedule.of(List.of(new Dated("", 0, first, -1)), null, clock, file -> Optional.empty());
    // A start time moves all the files.
    Duration shift = Duration.between(schedule.origin(), first.earlier(clock.reckoning()));
    Instant from = clock.from() == null ? null : schedule.at(clock.from(), false).plus(shift);
    Instant to = clock.to() == null ? null : schedule.at(clock.to(), true).plus(shift);
    List<Member> kept = between(members, from, to, clock.reckoning());
    if (kept.stream()
        .map(Opening::named)
        .anyMatch(it -> !it.earlier(clock.reckoning()).equals(it.later(clock.reckoning())))) {
      kept =
          between(
              members,
              from == null ? null : from.minus(REPEATED),
              to == null ? null : to.plus(REPEATED),
              clock.reckoning());
    }
    return kept.isEmpty() ? members.subList(0, 1) : kept;
  }

  /** A file is taken to end by the time that the next one starts. */
  private static List<Member> between(
      List<Member> members, @Nullable Instant from, @Nullable Instant to, ZoneId zone) {
    return IntStream.range(0, members.size())
        .filter(i -> to == null || named(members.get(i)).earlier(zone).isBefore(to))
        .filter(
            i ->
                from == null
                    || i + 1 == members.size()
                    || named(members.get(i + 1)).later(zone).isAfter(from))
        .mapToObj(members::get)
        .toList();
  }

  private static ClockReading named(Member member) {
    return Objects.requireNonNull(member.named());
  }

  private static Answer open(Storage storage, Request request, double rate) {
    try {
      return Answer.of(
          OpenedFile.open(storage, request.input, request.named, rate, request.pictures));
    } catch (InputException | UncheckedIOException e) {
      return new Answer(null, Skipped.because(request.input.path(), e));
    }
  }
}
