package sparkrpca.events.tracks;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Blob;

/** A camera's live tracks: it starts, continues and ends them, and tells what they do. */
@Internal
public final class Tracks {
  /** Only a frame's largest blobs are looked at. */
  public static final int MOST_BLOBS = 64;

  private static final int MOST_TRACKS = 128;

  /** How long a track may go unseen: in the open, and behind another patch or at rest. */
  private static final double LOST_SECONDS = 1;

  private static final double HIDDEN_SECONDS = 3;

  /** A candidate that has not yet made a stride may miss this many frames. */
  private static final int CANDIDATE_MISSES = 2;

  /** No event waits for a candidate that has been stirring for longer than this. */
  private static final double CANDIDATE_SECONDS = 30;

  /** Hears what tracks do. */
  public interface Listener {
    /** It moved at {@link Track#moved}; {@code first} if that made it count. */
    void moved(Track track, boolean first);

    /** It ended at rest, which lasted from {@link Track#moved} to {@link Track#seen}. */
    void stopped(Track track);
  }

  private final int holdFrames;
  private List<Track> live = new ArrayList<>();
  private Setting setting = new Setting(Picture.UNKNOWN, new Cadence(), new Clutter());
  private long numbered;

  /** A thing that keeps still for {@code holdFrames} has stopped for good. */
  public Tracks(int holdFrames) {
    this.holdFrames = holdFrames;
  }

  public Picture picture() {
    return setting.picture();
  }

  public Cadence cadence() {
    return setting.cadence();
  }

  public BitSet ignored() {
    return setting.clutter().ignored();
  }

  public List<Track> live() {
    return live;
  }

  /** Whether a track would be reported as a stopped thing if it ended now. */
  public boolean hasStopped(Track track) {
    return track.hasStopped(setting);
  }

  /** The count of the earliest frame from which a live track may yet report movement. */
  public long earliestOpen(Tick now) {
    long earliest = now.count() + 1;
    for (Track track : live) {
      if (track.counts() || now.since(track.began()) <= cadence().frames(CANDIDATE_SECONDS)) {
        earliest = Math.min(earliest, track.began().count());
      }
    }
    return earliest;
  }

  /** Ends every track, as the footage does. What stays in place is not reported again. */
  public void breakOff(Listener listener) {
    live.forEach(track -> end(track, listener));
    live.replaceAll(Track::remainder);
  }

  /** Starts afresh on frames of another size. */
  public void resize(Picture picture) {
    live.clear();
    setting = new Setting(picture, cadence(), new Clutter());
  }

  /** Takes a frame's blobs, largest first. */
  public void next(Tick now, List<Blob> blobs, Listener listener) {
    List<Patch> patches =
        Patch.group(blobs.subList(0, Math.min(MOST_BLOBS, blobs.size())), picture());
    int[] matches = Matching.match(live, patches, now, setting);
    List<Box> before = live.stream().map(track -> track.patch().box()).toList();
    List<Track> kept = new ArrayList<>();
    boolean[] taken = new boolean[patches.size()];
    for (int t = 0; t < matches.length; t++) {
      Track track = live.get(t);
      if (matches[t] != Matching.NONE) {
        taken[matches[t]] = true;
        kept.add(follow(track, patches.get(matches[t]), now, listener));
      } else if (mayReturn(track, patches, now)) {
        kept.add(track);
      } else {
        end(track, listener);
      }
    }
    for (int p = 0; p < taken.length; p++) {
      if (!taken[p]) {
        kept.add(start(patches.get(p), now, before));
      }
    }
    live = kept;
    live.forEach(track -> judgeAtSight(track, listener));
    dropTheLeast(listener);
    setting.clutter().endFrame(cadence());
  }

  private Track start(Patch patch, Tick now, List<Box> before) {
    boolean offshoot =
        live.stream()
            .anyMatch(t -> t.counts() && t.patch().box().gap(patch.box()) < t.patch().size() / 2);
    if (!offshoot && !setting.showsAThing(patch)) {
      setting.clutter().mark(picture(), patch.box());
    }
    Track track = new Track(patch, now, offshoot);
    IntStream.range(0, before.size())
        .filter(t -> before.get(t).gap(patch.box()) < -patch.size() / 2)
        .findFirst()
        .ifPresent(t -> track.splitFrom(live.get(t), setting));
    return track;
  }

  private Track follow(Track track, Patch patch, Tick now, Listener listener) {
    if (track.isDisturbedBy(patch, setting)) {
      end(track, listener);
      return follow(track.remainder(), patch, now, listener);
    }
    boolean counted = track.counts();
    if (track.follow(patch, now, setting)) {
      listener.moved(numbered(track), !counted);
    }
    if (now.since(track.moved()) <= holdFrames) {
      return track;
    }
    end(track, listener);
    return track.remainder();
  }

  private void judgeAtSight(Track track, Listener listener) {
    if (track.countsAtSight(setting)) {
      listener.moved(numbered(track), true);
    }
  }

  private boolean mayReturn(Track track, List<Patch> patches, Tick now) {
    long missed = now.since(track.seen());
    Box expected = Matching.expected(track, now, setting);
    boolean covered = patches.stream().anyMatch(patch -> patch.box().gap(expected) < 0);
    if (track.isAtRest(cadence())) {
      return now.since(track.moved()) <= holdFrames
          && (covered || missed <= cadence().frames(HIDDEN_SECONDS));
    } else if (track.travel().strides() == 0 && (!track.counts() || cadence().photographs())) {
      return missed <= CANDIDATE_MISSES && !cadence().photographs();
    }
    return missed <= cadence().frames(covered && track.counts() ? HIDDEN_SECONDS : LOST_SECONDS);
  }

  private void end(Track track, Listener listener) {
    judgeAtSight(track, listener);
    if (track.countsAtItsEnd(setting)) {
      listener.moved(numbered(track), true);
    }
    if (track.finishMovement(setting)) {
      listener.moved(track, false);
    } else if (track.hasStopped(setting)) {
      track.keepRestOnly();
      listener.stopped(numbered(track));
    }
  }

  private void dropTheLeast(Listener listener) {
    if (live.size() > MOST_TRACKS) {
      live.sort(
          Comparator.comparing(Track::counts)
              .thenComparingLong(track -> track.seen().count())
              .thenComparingLong(track -> track.patch().area())
              .reversed());
      List<Track> least = live.subList(MOST_TRACKS, live.size());
      least.forEach(track -> end(track, listener));
      least.clear();
    }
  }

  private Track numbered(Track track) {
    if (track.number() == 0) {
      track.setNumber(++numbered);
    }
    return track;
  }

  public SavedState save() {
    return new SavedState("tracks")
        .put("holdFrames", holdFrames)
        .put("picture", picture().save())
        .put("cadence", cadence().save())
        .put("clutter", setting.clutter().save())
        .put("numbered", numbered)
        .putList("live", live, Track::save);
  }

  public static Tracks restore(SavedState state) {
    Tracks tracks = new Tracks(state.getInt("holdFrames", 1, Integer.MAX_VALUE));
    tracks.setting =
        new Setting(
            Picture.restore(state.getChild("picture")),
            Cadence.restore(state.getChild("cadence")),
            Clutter.restore(state.getChild("clutter")));
    tracks.numbered = state.getLong("numbered");
    tracks.live.addAll(state.getList("live", Track::restore));
    return tracks;
  }
}
