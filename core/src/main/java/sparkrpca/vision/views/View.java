package sparkrpca.vision.views;

import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Frame;
import sparkrpca.vision.evidence.Noise;
import sparkrpca.vision.image.WorkingSize;

/**
 * A view that the camera has left, small enough to keep several.
 *
 * @param picture its background at the working size, in 16 bits
 * @param noise what its pixels had shown of noise, packed
 * @param frames how long it was seen
 */
@Internal
public record View(Frame picture, Thumbnail thumbnail, byte[] noise, long frames) {
  View withFrames(long count) {
    return new View(picture, thumbnail, noise, count);
  }

  SavedState save() {
    return new SavedState("view")
        .put("picture", picture.data())
        .put("thumbnail", thumbnail.save())
        .put("noise", noise)
        .put("frames", frames);
  }

  static View restore(SavedState state, WorkingSize size) {
    byte[] picture = state.getBytes("picture", 2L * size.features());
    return new View(
        new Frame(size.width(), size.height(), size.colour(), true, picture),
        Thumbnail.restore(state.getChild("thumbnail")),
        state.getBytes("noise", (long) Noise.PLANES * size.pixels()),
        Math.max(1, state.getLong("frames")));
  }
}
