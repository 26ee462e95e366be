package sparkrpca.events.tracks;

import java.util.ArrayList;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/**
 * Where a track was in one frame.
 *
 * @param time in seconds, or NaN if unknown
 */
@Internal
public record TrackPoint(long track, long frame, double time, Box box) {
  public static SavedState saveAll(List<TrackPoint> points) {
    return new SavedState("track-points")
        .put("tracks", points.stream().mapToLong(TrackPoint::track).toArray())
        .put("frames", points.stream().mapToLong(TrackPoint::frame).toArray())
        .put("times", points.stream().mapToDouble(TrackPoint::time).toArray())
        .put("boxes", Box.pack(points.stream().map(TrackPoint::box).toList()));
  }

  public static List<TrackPoint> restoreAll(SavedState state) {
    List<Box> boxes = Box.restoreAll(state, "boxes");
    long[] tracks = state.getLongs("tracks", boxes.size());
    long[] frames = state.getLongs("frames", boxes.size());
    double[] times = state.getDoubles("times", boxes.size());
    List<TrackPoint> points = new ArrayList<>();
    for (Box box : boxes) {
      int i = points.size();
      points.add(new TrackPoint(tracks[i], frames[i], times[i], box));
    }
    return points;
  }
}
