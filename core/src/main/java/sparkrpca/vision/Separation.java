package sparkrpca.vision;

import java.util.List;
import sparkrpca.Internal;

/** One frame, separated. It reads the separator's buffers, so it is valid until the next frame. */
public interface Separation {
  /** The input frame's width. */
  int width();

  /** The input frame's height. */
  int height();

  /** The mask at the input's size, a byte a pixel: 0, or 255 for foreground. */
  byte[] mask();

  /** The share of the pixels that are foreground. */
  double foregroundShare();

  /** The patches of foreground, largest first. */
  List<Blob> blobs();

  /** The rank of the background model. */
  int rank();

  /** Whether the model has seen enough frames to be trusted. */
  boolean warm();

  /** Whether the model restarted at this frame. */
  boolean sceneChange();

  /** If the model restarted here, how many frames earlier the change began; otherwise 0. */
  int changeLag();

  /** A new copy of the background at the input's size and depth. */
  Frame background();

  /** A new 8-bit copy of the frame at the working size, stretched if it is dim or deep. */
  @Internal
  Frame preview();

  /** The background, shown as {@link #preview} shows the frame. */
  @Internal
  Frame backgroundPreview();
}
