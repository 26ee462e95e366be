package sparkrpca.vision.scene;

import java.util.List;
import java.util.function.UnaryOperator;
import sparkrpca.Internal;
import sparkrpca.methods.Trackers;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.vision.cells.Lighting;
import sparkrpca.vision.evidence.EvidenceSmoother;
import sparkrpca.vision.evidence.Noise;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.evidence.Tolerance;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.masks.CastShadow;
import sparkrpca.vision.masks.CleanUp;
import sparkrpca.vision.masks.Ghosts;
import sparkrpca.vision.masks.GroundShadow;
import sparkrpca.vision.masks.MaskStep;
import sparkrpca.vision.masks.Specks;

/** The parts that a scene is built from. The benchmarks replace one to measure what it adds. */
@Internal
public interface SceneParts {
  SceneParts STANDARD = new SceneParts() {};

  default Tracker tracker(TrackerSettings settings, SampleShape shape) {
    return Trackers.create(settings, shape);
  }

  default Aligner aligner(WorkingSize size) {
    return new Aligner(size);
  }

  default Lighting lighting(WorkingSize size) {
    return new Lighting(size);
  }

  default Noise noise(Residuals residuals) {
    return new Noise(residuals);
  }

  default UnaryOperator<Tolerance> tolerance() {
    return UnaryOperator.identity();
  }

  /** From the pixels with some evidence to those believed to be foreground. */
  default MaskStep smoothing(WorkingSize size) {
    return new EvidenceSmoother(size)::pool;
  }

  default MaskStep cleanUp() {
    return CleanUp::apply;
  }

  default Specks specks() {
    return new Specks();
  }

  default Ghosts ghosts(WorkingSize size) {
    return new Ghosts(size);
  }

  /** What is cut off the reported mask, in order. It still stays out of the model. */
  default List<MaskStep> trimming() {
    return List.of(GroundShadow::remove, CastShadow::remove);
  }
}
