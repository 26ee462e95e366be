package sparkrpca.events;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sparkrpca.Internal;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.events.tracks.Tick;
import sparkrpca.events.tracks.Track;
import sparkrpca.events.tracks.Tracks;
import sparkrpca.state.SavedState;

/**
 * Turns one camera's blobs into events, frame by frame and from the past alone. Its state is
 * bounded, and saving and restoring it changes nothing.
 *
 * <p>Movements that overlap in time make one activity. A thing that pauses and moves on joins all
 * that happened meanwhile, so an activity stays open for as long as a live track could reach it.
 */
@Internal
public final class EventTracker {
  private static final String KIND = "event-tracker";

  /** Movements this close together are one activity: someone passed behind a post. */
  private static final double PAUSE_SECONDS = 1;

  /** Past either bound, the oldest activity is closed although a paused thing could prolong it. */
  private static final int MOST_OPEN = 64;

  private static final int MOST_WAITING_POINTS = 20_000;

  /** How many frames back the start of a scene change can be timed. */
  private static final int RECENT_FRAMES = 64;

  private final Tracks tracks;
  private final Deque<Activity> open = new ArrayDeque<>();
  private final Deque<Stamp> recent = new ArrayDeque<>();

  /** By the frame of its last movement, the frame at which a thing was found to have stopped. */
  private Map<Long, Long> restPeaks = new LinkedHashMap<>();

  private Findings findings = new Findings();
  private long frames;
  private long numbered;

  /** The count of the last frame of the activity that was closed last. */
  private long closedUntil = -1;

  private boolean atPeak;

  private final Tracks.Listener listener =
      new Tracks.Listener() {
        @Override
        public void moved(Track track, boolean first) {
          addMovement(track, first);
        }

        @Override
        public void stopped(Track track) {
          addStop(track);
        }
      };

  /**
   * A tracker that has seen nothing.
   *
   * @param holdFrames the longest pause through which an activity goes on
   */
  public EventTracker(int holdFrames) {
    this(new Tracks(holdFrames));
  }

  private EventTracker(Tracks tracks) {
    this.tracks = tracks;
  }

  /** Gives the next event this number, to keep clear of those of a tracker that was dropped. */
  public void numberFrom(long first) {
    numbered = first - 1;
  }

  public void next(Observation frame) {
    Tick now = new Tick(frames++, frame.stamp());
    boolean resized = !frame.picture().equals(tracks.picture());
    if (tracks.cadence().advance(frame.stamp()) || resized) {
      finish();
    }
    if (resized) {
      tracks.resize(frame.picture());
    }
    recent.addLast(frame.stamp());
    if (recent.size() > RECENT_FRAMES) {
      recent.removeFirst();
    }
    tracks.next(now, frame.blobs(), listener);
    atPeak = notePeaks(now);
    if (frame.changeLag() != Observation.NO_CHANGE) {
      addSceneChange(frame);
      atPeak = true;
    }
    closeBefore(tracks.earliestOpen(now));
  }

  /** Ends what is under way, as the end of the footage does. */
  public void finish() {
    tracks.breakOff(listener);
    closeBefore(Long.MAX_VALUE);
  }

  /** What has been settled since this was last called. Call it before saving. */
  public Findings take() {
    Findings taken = findings;
    findings = new Findings();
    return taken;
  }

  /** The events that would be added if the footage ended here. Their numbers may yet change. */
  public List<Event> unfinished() {
    if (open.isEmpty() && tracks.live().isEmpty()) {
      return List.of();
    }
    EventTracker copy = restore(save());
    copy.finish();
    return copy.take().events();
  }

  /** The tracks seen in the last frame that count, or that have stopped. */
  public List<Track> visible() {
    return tracks.live().stream()
        .filter(t -> t.seen().count() == frames - 1 && (t.counts() || tracks.hasStopped(t)))
        .toList();
  }

  /** Whether the last frame is, so far, the {@link Event#peak} of an event. */
  public boolean isAtPeak() {
    return atPeak;
  }

  /** The frames that are, so far, the peaks of unfinished events. */
  public Set<Long> openPeaks() {
    Set<Long> peaks = new HashSet<>(restPeaks.values());
    open.forEach(activity -> peaks.add(activity.peak()));
    return peaks;
  }

  /** The cells of the {@link sparkrpca.events.tracks.Grid} that change all the time. */
  public BitSet ignored() {
    return tracks.ignored();
  }

  /** How many frames it has taken. */
  public long frames() {
    return frames;
  }

  public Picture picture() {
    return tracks.picture();
  }

  private long pause() {
    return tracks.cadence().photographs() ? 1 : tracks.cadence().frames(PAUSE_SECONDS);
  }

  private void addMovement(Track track, boolean first) {
    Tick from = track.began().count() > closedUntil ? track.began() : track.moved();
    Activity joined = null;
    long reach = track.began().count() - pause();
    while (!open.isEmpty() && open.getLast().last().count() >= reach) {
      Activity earlier = open.removeLast();
      if (joined != null) {
        earlier.absorb(joined);
      }
      joined = earlier;
    }
    joined = joined == null ? new Activity(from, track.moved()) : joined;
    joined.extend(from, track.moved());
    joined.add(track.number(), track.takePoints(), !track.isOffshoot());
    if (first && !track.isOffshoot()) {
      joined.addObject();
    }
    open.addLast(joined);
  }

  private void addStop(Track track) {
    Box box = track.patch().box();
    Stamp from = track.moved().stamp();
    findings.add(++numbered, track.takePoints());
    findings
        .events()
        .add(
            new Event(
                numbered,
                Event.Kind.STOPPED,
                from,
                track.seen().stamp(),
                picture(),
                box,
                1,
                (double) track.patch().area() / picture().pixels(),
                restPeaks.getOrDefault(from.frame(), Event.NO_PEAK),
                List.of(List.of(box))));
  }

  private void addSceneChange(Observation frame) {
    Stamp now = frame.stamp();
    Stamp began = List.copyOf(recent).get(Math.max(0, recent.size() - 1 - frame.changeLag()));
    findings
        .events()
        .add(
            new Event(
                ++numbered,
                Event.Kind.SCENE_CHANGE,
                began,
                now,
                picture(),
                Box.EMPTY,
                0,
                1,
                now.frame(),
                List.of()));
  }

  private boolean notePeaks(Tick now) {
    long frame = now.stamp().frame();
    long moving = 0;
    Map<Long, Long> rests = new LinkedHashMap<>();
    for (Track track : tracks.live()) {
      if (tracks.hasStopped(track)) {
        long since = track.moved().stamp().frame();
        rests.put(since, restPeaks.getOrDefault(since, frame));
      } else if (track.counts() && track.moved().count() == now.count()) {
        moving += track.patch().area();
      }
    }
    restPeaks = rests;
    boolean busiest =
        moving > 0
            && !open.isEmpty()
            && open.getLast().offerPeak(frame, (double) moving / picture().pixels());
    return busiest || rests.containsValue(frame);
  }

  /** Closes the activities that no movement from this count on could join. */
  private void closeBefore(long count) {
    while (!open.isEmpty()) {
      Activity oldest = open.getFirst();
      if (oldest.number() == 0) {
        oldest.setNumber(++numbered);
      }
      findings.add(oldest.number(), oldest.takePoints());
      boolean crowded =
          open.size() > MOST_OPEN
              || open.stream().mapToInt(Activity::waitingPoints).sum() > MOST_WAITING_POINTS;
      if (oldest.last().count() + pause() >= count && !crowded) {
        return;
      }
      findings.events().add(open.removeFirst().toEvent(picture()));
      closedUntil = oldest.last().count();
    }
  }

  public SavedState save() {
    return new SavedState(KIND)
        .put("tracks", tracks.save())
        .put("frames", frames)
        .put("numbered", numbered)
        .put("closedUntil", closedUntil)
        .put("rests", restPeaks.keySet().stream().mapToLong(Long::longValue).toArray())
        .put("restPeaks", restPeaks.values().stream().mapToLong(Long::longValue).toArray())
        .putList("open", open, Activity::save)
        .putList("recent", recent, Stamp::save);
  }

  public static EventTracker restore(SavedState state) {
    EventTracker tracker = new EventTracker(Tracks.restore(state.expect(KIND).getChild("tracks")));
    tracker.frames = state.getLong("frames");
    tracker.numbered = state.getLong("numbered");
    tracker.closedUntil = state.getLong("closedUntil");
    long[] rests = state.getLongs("rests");
    long[] peaks = state.getLongs("restPeaks", rests.length);
    for (int i = 0; i < rests.length; i++) {
      tracker.restPeaks.put(rests[i], peaks[i]);
    }
    tracker.open.addAll(state.getList("open", Activity::restore));
    tracker.recent.addAll(state.getList("recent", Stamp::restore));
    return tracker;
  }
}
