package sparkrpca.vision.scene;

import java.util.function.Supplier;
import sparkrpca.Internal;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Shift;
import sparkrpca.vision.pixels.BitMask;

/**
 * One frame, separated at the working size. It is valid until the next.
 *
 * @param mask in the frame's coordinates; finished only on demand, as a lead-in needs none
 * @param background in the model's, from which the frame is shifted
 * @param rank of the background model
 * @param warm whether that has seen enough frames to be trusted
 */
@Internal
public record Outcome(
    Supplier<BitMask> mask,
    float[] frame,
    float[] background,
    Shift shift,
    Levels levels,
    int rank,
    boolean warm) {}
