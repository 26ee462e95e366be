package sparkrpca.vision;

import sparkrpca.Internal;

/** A part of the separator that the benchmarks leave out, to measure what it adds. */
@Internal
public enum Stage {
  ALIGNMENT,
  LOCAL_LIGHT,
  PIXEL_NOISE,
  COLOUR,
  TEXTURE,
  SHADOWS,
  SMOOTHING,
  CLEAN_UP,
  OUTLINES,
  GHOSTS
}
