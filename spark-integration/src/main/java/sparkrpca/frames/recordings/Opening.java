package sparkrpca.frames.recordings;

import java.io.Serializable;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.clock.Dated;
import sparkrpca.frames.clock.Schedule;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.layouts.CameraGroup;
import sparkrpca.frames.layouts.CameraGroup.Member;
import sparkrpca.frames.layouts.CameraGroups;
import sparkrpca.frames.layouts.ClockReading;
import sparkrpca.frames.layouts.PhotoFolders;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.InTasks;

/** Decides which files to open, opens them in tasks, and gives them back by camera. */
final class Opening {

  /** Around a repeated hour, the files before and after it help to tell the two apart. */
  private static final Duration REPEATED = Duration.ofHours(2);

  private record Request(Input input, @Nullable ClockReading named, boolean pictures)
      implements Serializable {}

  private record Answer(@Nullable OpenedFile file, @Nullable Skipped skipped)
      implements Serializable {}

  private Opening() {}

  /** The cameras that have a readable file. What cannot be read is added to {@code skipped}. */
  static List<OpenedCamera> cameras(
      Supplier<JavaSparkContext> spark,
      Storage storage,
      List<Input> inputs,
      FootageSettings settings,
      List<Skipped> skipped) {
    List<CameraGroup> groups = groups(inputs, settings.joining());
    List<List<Member>> wanted =
        groups.stream().map(group -> inRange(group, settings.clock())).toList();
    List<Request> requests = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      boolean pictures = !groups.get(i).sure();
      wanted
          .get(i)
          .forEach(member -> requests.add(new Request(member.input(), member.named(), pictures)));
    }
    double rate = settings.rate();
    Iterator<Answer> answers =
        InTasks.map(spark, requests, request -> open(storage, request, rate)).iterator();
    List<OpenedCamera> cameras = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      CameraGroup group = groups.get(i);
      List<OpenedCamera.File> files = new ArrayList<>();
      for (Member member : wanted.get(i)) {
        Answer answer = answers.next();
        if (answer.file != null) {
          files.add(new OpenedCamera.File(member, answer.file));
        }
        // Each channel of a stack reports its file's damage.
        if (answer.skipped != null && skipped.lastIndexOf(answer.skipped) < 0) {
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

  private static List<CameraGroup> groups(List<Input> inputs, FootageSettings.Joining joining) {
    return switch (joining) {
      case STREAM -> CameraGroups.of(PhotoFolders.split(inputs));
      case RECORDING -> CameraGroups.of(inputs);
      case NONE ->
          CameraGroups.of(inputs).stream()
              .flatMap(group -> group.members().stream())
              .map(CameraGroup::alone)
              .toList();
    };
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
      OpenedFile file =
          OpenedFile.open(storage, request.input, request.named, rate, request.pictures);
      return new Answer(file, file.clip().damage().orElse(null));
    } catch (InputException | UncheckedIOException e) {
      return new Answer(null, Skipped.because(request.input.path(), e));
    }
  }
}
