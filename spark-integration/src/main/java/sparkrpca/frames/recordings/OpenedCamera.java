package sparkrpca.frames.recordings;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.frames.layouts.CameraGroup;
import sparkrpca.frames.layouts.CameraGroup.Member;
import sparkrpca.frames.layouts.ClockReading;

/**
 * One camera's files that could be opened, in order.
 *
 * @param home the path that it is to be named after
 * @param first the time of its first file, if a range left that one unopened
 */
record OpenedCamera(String home, List<File> files, @Nullable ClockReading first) {

  /** A file is compared with this many of a camera's latest, which may be by day and by night. */
  private static final int RECENT_FILES = 8;

  /** And with this many cameras, which bounds the work in a large set of unrelated videos. */
  private static final int MOST_VIEWS = 32;

  record File(Member member, OpenedFile opened) {}

  /** The cameras among files whose names are alike, told apart by what they show. */
  List<OpenedCamera> byPictures() {
    List<List<File>> views = new ArrayList<>();
    for (File file : files) {
      List<File> best = null;
      double most = Sketch.SAME_VIEW;
      for (List<File> view : views.subList(Math.max(0, views.size() - MOST_VIEWS), views.size())) {
        double likeness = likeness(view, file);
        if (likeness > most) {
          best = view;
          most = likeness;
        }
      }
      if (best == null) {
        best = new ArrayList<>();
        views.add(best);
      }
      best.add(file);
    }
    List<OpenedCamera> cameras = new ArrayList<>();
    for (List<File> view : views) {
      String own = CameraGroup.alone(view.get(0).member).home();
      boolean most = view.size() > 1 && 2 * view.size() > files.size();
      cameras.add(new OpenedCamera(most ? home : own, view, null));
    }
    return cameras;
  }

  private static double likeness(List<File> view, File file) {
    double most = 0;
    for (File earlier : view.subList(Math.max(0, view.size() - RECENT_FILES), view.size())) {
      for (Sketch theirs : earlier.opened.ends()) {
        for (Sketch mine : file.opened.ends()) {
          most = Math.max(most, mine.likeness(theirs));
        }
      }
    }
    return most;
  }
}
