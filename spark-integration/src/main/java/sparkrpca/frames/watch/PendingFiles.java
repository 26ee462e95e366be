package sparkrpca.frames.watch;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.storage.Entry;

/**
 * One camera's files that have not been taken, in order, and the rule for when the first may be.
 *
 * <p>A file must be whole: writers that fill a file in place are common. And no earlier file should
 * still be on its way, as happens when a folder is copied in. Both waits follow from one setting,
 * the time that a file must rest before it counts as finished.
 */
final class PendingFiles {
  /** The wait for earlier files, as a share of the settling time. */
  private static final double ORDER_WAIT = 0.1;

  /** A camera's last file, if cut off, counts as abandoned after this many settling times. */
  private static final int ABANDONED = 60;

  /** The most videos that are indexed ahead of their turn. */
  private static final int VIDEOS_AHEAD = 32;

  private static final Pattern NUMBERED = Pattern.compile("(?s)(.*?)(\\d+)(\\D*)(\\.[^.]*)");

  /** Whether the first file may be taken. */
  enum Readiness {
    NOW,
    /** It will be taken within the settling time, unless it changes. */
    SOON,
    /** There is none, or it waits for its writer. */
    NOT_YET
  }

  /**
   * A file that waits.
   *
   * @param name its path within the camera's folder
   * @param seen when a listing first showed it
   * @param changed when a listing last showed it changed
   * @param arrival when it came, as far as can be told
   */
  record Waiting(String name, Entry entry, long seen, long changed, long arrival) {}

  private final Probe probe;
  private final long settleMillis;
  private final Deque<Waiting> queue = new ArrayDeque<>();

  /** The longest that a waiting file came after one that it should precede. */
  private long disorder;

  private long lastSeen;

  PendingFiles(Probe probe, long settleMillis) {
    this.probe = probe;
    this.settleMillis = settleMillis;
  }

  /**
   * Replaces the queue with these files of a listing made now, the last one being at {@code
   * before}.
   */
  void update(Camera camera, List<String> names, long before, long now) {
    Map<String, Waiting> known = new HashMap<>();
    queue.forEach(file -> known.put(file.name(), file));
    queue.clear();
    disorder = 0;
    lastSeen = 0;
    for (String name : names.stream().sorted(FrameFiles.PATH_ORDER).toList()) {
      Entry entry = camera.file(name);
      Waiting file = known.get(name);
      if (file == null || !file.entry().equals(entry)) {
        long arrival = Math.max(before, Math.min(now, entry.modified()));
        file = new Waiting(name, entry, file == null ? now : file.seen(), now, arrival);
      }
      queue.add(file);
      lastSeen = Math.max(lastSeen, file.seen());
      disorder = Math.max(disorder, lastSeen - file.seen());
    }
  }

  Deque<Waiting> queue() {
    return queue;
  }

  /**
   * Judges the first file as of a listing's time.
   *
   * @param previous the file taken before it
   * @param complete whether no more files are expected, so that none is waited for
   */
  Readiness readiness(String previous, long now, boolean complete) {
    Waiting file = queue.peekFirst();
    if (file == null) {
      return Readiness.NOT_YET;
    }
    long orderWait = (long) (ORDER_WAIT * settleMillis);
    boolean inTurn =
        complete
            || now - lastSeen >= orderWait
            || now - file.seen() >= orderWait + 2 * disorder
            || follows(previous, file.name());
    return inTurn ? wholeness(file, now) : Readiness.SOON;
  }

  /** The files that have to be looked into before a micro-batch can take its allowance. */
  List<Inspection> inDoubt(CameraFeed.Allowance allowance, long now) {
    List<Inspection> wanted = new ArrayList<>();
    long files = 0;
    long bytes = 0;
    int videos = 0;
    for (Waiting file : queue) {
      boolean video = FrameFiles.isVideo(file.entry().name());
      boolean measure = !video && allowance.decoded() && files == 0;
      if (video ? rest(file, now) >= settleMillis : measure || !isDue(file, now)) {
        wanted.add(new Inspection(file.entry(), measure));
      }
      videos += video ? 1 : 0;
      bytes += file.entry().length();
      if (++files >= allowance.frames() || bytes >= allowance.bytes() || videos >= VIDEOS_AHEAD) {
        break;
      }
    }
    return wanted;
  }

  private Readiness wholeness(Waiting file, long now) {
    if (isDue(file, now)) {
      return Readiness.NOW;
    }
    boolean video = FrameFiles.isVideo(file.entry().name());
    // Many containers can be read before they are finished, so only rest tells.
    if (video && rest(file, now) < settleMillis) {
      return Readiness.SOON;
    } else if (probe.of(file.entry()).whole()) {
      return Readiness.NOW;
    }
    return video || isLast(file) ? Readiness.NOT_YET : Readiness.SOON;
  }

  /** Whether a file has waited so long that it is taken as it is. */
  private boolean isDue(Waiting file, long now) {
    return rest(file, now) >= (isLast(file) ? ABANDONED : 1) * settleMillis;
  }

  private boolean isLast(Waiting file) {
    return file.name().equals(queue.getLast().name());
  }

  /** A file server's clock may be ahead of ours, so our own watching counts too. */
  private static long rest(Waiting file, long now) {
    return now - Math.min(file.changed(), file.entry().modified());
  }

  /** Whether a name is the other with its last number one higher. */
  private static boolean follows(String previous, String name) {
    Matcher a = NUMBERED.matcher(previous);
    Matcher b = NUMBERED.matcher(name);
    return a.matches()
        && b.matches()
        && a.group(1).equals(b.group(1))
        && new BigInteger(a.group(2)).add(BigInteger.ONE).equals(new BigInteger(b.group(2)));
  }
}
