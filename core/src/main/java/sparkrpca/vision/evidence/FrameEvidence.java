package sparkrpca.vision.evidence;

import sparkrpca.Internal;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.pixels.BitMask;

/**
 * All that was measured of one frame, valid until the next.
 *
 * @param values how much each pixel looks like foreground, from 0 to 1
 * @param strong the pixels that are foreground past doubt
 * @param expected where the last frame leads one to expect foreground
 */
@Internal
public record FrameEvidence(
    Residuals residuals,
    Levels levels,
    Tolerance tolerance,
    float[] values,
    BitMask strong,
    BitMask expected) {}
