package sparkrpca.frames.watch;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.watch.PendingFiles.Readiness;
import sparkrpca.frames.watch.PendingFiles.Waiting;
import sparkrpca.storage.Entry;

/** Turns one camera's listings into pieces of micro-batches, numbering its frames on the way. */
@Internal
public final class CameraFeed {
  /**
   * What one camera may put into a micro-batch, all of which its task holds at once.
   *
   * @param decoded whether frames travel as pixels, rather than as images' files and places in
   *     videos
   */
  public record Allowance(long frames, long bytes, boolean decoded) {}

  private final Probe probe;
  private final PendingFiles arrivals;
  private final Stragglers stragglers;
  private final List<ReadUnit> notes = new ArrayList<>();
  private final Set<String> clashing = new HashSet<>();
  private Cursor cursor;
  private String folder = "";
  private long pixelBytes;
  private long arrival;

  CameraFeed(Cursor cursor, Probe probe, long settleMillis) {
    this.cursor = cursor;
    this.probe = probe;
    arrivals = new PendingFiles(probe, settleMillis);
    stragglers = new Stragglers(cursor);
  }

  Cursor cursor() {
    return cursor;
  }

  Stream<Entry> waiting() {
    return arrivals.queue().stream().map(Waiting::entry);
  }

  List<String> waitingNames() {
    return arrivals.queue().stream().map(Waiting::name).toList();
  }

  List<Inspection> inDoubt(Allowance allowance, long now) {
    return arrivals.inDoubt(allowance, now);
  }

  /** When the oldest file of the last {@link #take} arrived. */
  long arrival() {
    return arrival;
  }

  /** For a camera whose files are gone. It keeps its place, in case they come back. */
  void forgetWaiting() {
    arrivals.queue().clear();
  }

  /**
   * Takes in a listing made now, the last one being at {@code before}.
   *
   * @param only if not null, the paths of the only files that may be taken
   */
  void see(Camera camera, @Nullable Set<String> only, long before, long now) {
    folder = camera.folder();
    List<String> ahead = new ArrayList<>();
    List<String> behind = new ArrayList<>();
    for (String name : camera.files().keySet()) {
      int order = cursor.file().isEmpty() ? 1 : FrameFiles.PATH_ORDER.compare(name, cursor.file());
      Entry entry = camera.file(name);
      boolean video = FrameFiles.isVideo(entry.name());
      // The video at the cursor was taken in part, or has grown since.
      (order > 0 || (order == 0 && video && entry.length() > cursor.length()) ? ahead : behind)
          .add(name);
    }
    if (camera.whole()) {
      cursor = stragglers.check(cursor, camera, behind, notes);
    }
    ahead.removeIf(name -> only != null && !only.contains(camera.file(name).path()));
    arrivals.update(camera, ahead, before, now);
    clashing.clear();
    Set<String> seen = new HashSet<>(Set.of(maskName(cursor.file())));
    ahead.stream().map(CameraFeed::maskName).filter(n -> !seen.add(n)).forEach(clashing::add);
  }

  Readiness readiness(long now, boolean complete) {
    return notes.isEmpty() ? arrivals.readiness(cursor.file(), now, complete) : Readiness.NOW;
  }

  /** The files that are ready as of the last listing, within the allowance. */
  List<ReadUnit> take(Allowance allowance, long now, boolean complete) {
    List<ReadUnit> pieces = new ArrayList<>(notes);
    notes.clear();
    arrival = now;
    // The share of the allowance that is left.
    double room = 1;
    while (room > 1e-9 && readiness(now, complete) == Readiness.NOW) {
      Waiting file = arrivals.queue().getFirst();
      arrival = Math.min(arrival, file.arrival());
      room -=
          FrameFiles.isVideo(file.entry().name())
              ? takeVideo(file, allowance, room, pieces)
              : takeImage(file, allowance, pieces);
    }
    return pieces;
  }

  private double takeImage(Waiting file, Allowance allowance, List<ReadUnit> pieces) {
    if (pieces.isEmpty() || !(pieces.get(pieces.size() - 1) instanceof ReadUnit.Images)) {
      pieces.add(
          new ReadUnit.Images(
              cursor.stream(), cursor.frames().next(), new ArrayList<>(), new ArrayList<>()));
      pixelBytes = 0;
    }
    ReadUnit.Images images = (ReadUnit.Images) pieces.get(pieces.size() - 1);
    String name = maskName(file.name());
    images.files().add(folder + file.name());
    images.names().add(clashing.contains(name) ? file.name().replace('/', '_') : name);
    moveTo(file, cursor.frames().nextImage(), true);
    if (allowance.decoded() && pixelBytes == 0) {
      pixelBytes = probe.decodedBytes(file.entry());
    }
    return cost(allowance, Math.max(pixelBytes, file.entry().length()));
  }

  private double takeVideo(Waiting file, Allowance allowance, double room, List<ReadUnit> pieces) {
    Inspection.Result video = probe.of(file.entry());
    VideoIndex index = video.index();
    boolean begun = file.name().equals(cursor.file());
    long first = begun ? cursor.frames().first() : cursor.frames().next();
    double start = begun ? cursor.frames().start() : cursor.frames().end();
    long from = cursor.frames().next() - first;
    long frames = Math.max(from, index == null ? 0 : index.frames());
    long pixels = index == null || !allowance.decoded() ? 0 : 3L * index.width() * index.height();
    double each = cost(allowance, pixels);
    long to = from + Math.min(frames - from, Math.max(1, Math.round(room / each)));
    if (index != null && to < frames && index.keyframeBefore(to).number() > from) {
      // The next piece then decodes no frame of this one again.
      to = index.keyframeBefore(to).number();
    }
    if (to > from) {
      pieces.add(new ReadUnit.Video(cursor.stream(), folder + file.name(), from, to, first, start));
    }
    if (to == frames && video.problem() != null) {
      pieces.add(note(file.name(), ReadUnit.Note.INVALID, video.problem()));
    }
    double end = index == null ? start : start + index.timing().seconds();
    moveTo(file, new Cursor.Frames(first, first + to, start, end), to == frames);
    return to == frames ? each * (to - from) : room;
  }

  private void moveTo(Waiting file, Cursor.Frames frames, boolean done) {
    cursor =
        new Cursor(
            cursor.stream(),
            file.name(),
            done ? file.entry().length() : Cursor.UNFINISHED,
            frames,
            done ? cursor.behind().and(file.entry()) : cursor.behind());
    if (done) {
      arrivals.queue().removeFirst();
    }
  }

  private ReadUnit note(String name, String fault, String problem) {
    return new ReadUnit.Note(cursor.stream(), folder + name, fault, problem);
  }

  /** The share of the allowance that a frame of this size takes. */
  private static double cost(Allowance allowance, long bytes) {
    return Math.max(1.0 / allowance.frames(), (double) bytes / allowance.bytes());
  }

  private static String maskName(String file) {
    return FrameFiles.baseName(file).replace('/', '_');
  }
}
