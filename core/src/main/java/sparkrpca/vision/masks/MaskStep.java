package sparkrpca.vision.masks;

import sparkrpca.Internal;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.pixels.BitMask;

/** One step on the way from a frame's evidence to its mask. */
@Internal
public interface MaskStep {
  BitMask apply(BitMask mask, FrameEvidence frame);
}
