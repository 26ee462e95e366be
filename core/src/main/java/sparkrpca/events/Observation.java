package sparkrpca.events;

import java.util.List;
import sparkrpca.Internal;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.vision.Blob;
import sparkrpca.vision.Separation;

/**
 * All that events need of a frame.
 *
 * @param blobs largest first
 * @param changeLag if the scene changed here, how many frames earlier that began; else {@link
 *     #NO_CHANGE}
 */
@Internal
public record Observation(Stamp stamp, Picture picture, List<Blob> blobs, int changeLag) {
  public static final int NO_CHANGE = -1;

  public static Observation of(Stamp stamp, Separation found) {
    return new Observation(
        stamp,
        new Picture(found.width(), found.height()),
        found.blobs(),
        found.sceneChange() ? found.changeLag() : NO_CHANGE);
  }
}
