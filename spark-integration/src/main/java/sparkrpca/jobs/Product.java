package sparkrpca.jobs;

import sparkrpca.Internal;

/** The bulky outputs that {@code --write} picks among. */
@Internal
public enum Product {
  /** A PNG for each frame. */
  MASKS,
  /** A PNG of the background for each frame. */
  BACKGROUNDS,
  /** A video with the foreground tinted. */
  OVERLAY,

  /** An MP4 of each activity event. */
  CLIPS
}
