package sparkrpca.methods;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import sparkrpca.StoredFiles;
import sparkrpca.online.Tracker;

/** Writes what {@link SavedTrackersTest} opens. Only {@code dev/make-fixtures} runs it. */
class TrackersFixture {
  @Test
  void write() throws IOException {
    for (String kind : SavedTrackersTest.kinds().toList()) {
      for (int stop : SavedTrackersTest.STOPS) {
        Tracker tracker = SavedTrackersTest.tracker(kind);
        SavedTrackersTest.FEED.run(tracker, 0, stop);
        StoredFiles.write("trackers/" + kind + "-" + stop + ".rpca", tracker.save());
      }
    }
  }
}
