package sparkrpca.vision.scene;

import java.util.List;
import java.util.function.UnaryOperator;
import sparkrpca.online.Tracker;
import sparkrpca.state.SavedState;
import sparkrpca.vision.cells.CellMeans;
import sparkrpca.vision.cells.Lighting;
import sparkrpca.vision.evidence.ColourCastDetector;
import sparkrpca.vision.evidence.Evidence;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.evidence.Noise;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.evidence.Tolerance;
import sparkrpca.vision.evidence.Unrest;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Shift;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.masks.MaskStep;
import sparkrpca.vision.pixels.BitMask;

/** Finds where a frame differs from its background by more than light and noise explain. */
final class Detector {
  private final WorkingSize size;
  private final double sensitivity;
  private final Lighting lighting;
  private final CellMeans cellMeans;
  private final Residuals residuals;
  private final Noise noise;
  private final Unrest unrest;
  private final Evidence evidence;
  private final UnaryOperator<Tolerance> adjustment;
  private final MaskStep smoothing;
  private final MaskStep cleanUp;
  private final List<MaskStep> trimming;

  /** The foreground of a frame, and what speaks for it. */
  record Detection(BitMask mask, FrameEvidence evidence) {}

  Detector(WorkingSize size, double sensitivity, SceneParts parts) {
    this.size = size;
    this.sensitivity = sensitivity;
    lighting = parts.lighting(size);
    cellMeans = new CellMeans(lighting);
    residuals = new Residuals(size.width(), size.height(), lighting, cellMeans);
    noise = parts.noise(residuals);
    unrest = new Unrest(residuals);
    evidence = new Evidence(residuals, noise);
    adjustment = parts.tolerance();
    smoothing = parts.smoothing(size);
    cleanUp = parts.cleanUp();
    trimming = parts.trimming();
  }

  float[] lumaVariance() {
    return residuals.luma.variance;
  }

  byte[] packNoise() {
    return noise.pack();
  }

  void unpackNoise(byte[] packed) {
    noise.unpack(packed);
  }

  /** For a frame whose landmarks miss by this share. */
  Tolerance tolerance(Levels levels, double mismatch) {
    return adjustment.apply(Tolerance.of(levels, residuals, mismatch, sensitivity, size.colour()));
  }

  /** Turns to another frame and finds its light. */
  void compare(float[] sample, float[] background, Levels levels) {
    lighting.estimate(sample, background, residuals.luma.variance, levels);
    cellMeans.raise(levels);
    residuals.compare(sample, background, levels, size.colour());
  }

  /** Compares a frame with a background whose luma has this variance, and forgets all else. */
  void compare(float[] sample, float[] background, float[] variance, Levels levels) {
    System.arraycopy(variance, 0, residuals.luma.variance, 0, variance.length);
    compare(sample, background, levels);
    noise.guess();
    noise.raise(variance);
  }

  void guessNoise() {
    noise.guess();
  }

  /** If all colours have changed at once, the tracker takes them over. */
  void followColourCast(Tracker tracker, float[] visible, Levels levels) {
    if (size.colour() && ColourCastDetector.changed(residuals, visible, levels)) {
      int[] chroma = ColourCastDetector.renew(residuals, visible, levels);
      tracker.absorb(residuals.frame, chroma, chroma.length);
      residuals.compare(residuals.frame, residuals.background, levels, false);
    }
  }

  Detection detect(Levels levels, Tolerance tolerance, BitMask expected) {
    Evidence.Sightings sightings = evidence.gather(tolerance);
    FrameEvidence frame =
        new FrameEvidence(
            residuals, levels, tolerance, evidence.values, sightings.strong(), expected);
    return new Detection(cleanUp.apply(smoothing.apply(sightings.some(), frame), frame), frame);
  }

  /** The mask as it is reported. */
  BitMask trim(BitMask mask, FrameEvidence frame) {
    BitMask kept = mask;
    for (MaskStep step : trimming) {
      kept = step.apply(kept, frame);
    }
    return kept;
  }

  /** Learns the noise away from the foreground, and not where the frame shows nothing. */
  void learn(FrameEvidence frame, BitMask foreground, BitMask unseen) {
    noise.learn(foreground.or(unseen), frame.tolerance());
    unrest.observe();
    cellMeans.learn(foreground, frame.levels());
  }

  void forgetNoise(BitMask pixels) {
    noise.forget(pixels);
  }

  void shift(Shift step) {
    noise.shift(size, step.dx(), step.dy());
  }

  void saveTo(SavedState scene) {
    scene.put("noise", noise.save()).put("alarms", cellMeans.save()).put("unrest", unrest.save());
  }

  void restoreFrom(SavedState scene) {
    noise.restore(scene.getChild("noise"));
    cellMeans.restore(scene.getChild("alarms"));
    // Release 1.0 saved none.
    if (scene.has("unrest")) {
      unrest.restore(scene.getChild("unrest"));
    }
  }
}
