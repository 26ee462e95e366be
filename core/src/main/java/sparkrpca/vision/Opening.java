package sparkrpca.vision;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Robust;
import sparkrpca.linalg.Subspace;

/** The batch fit from which an archive's backward pass starts. */
final class Opening {
  /** Enough frames for most pixels to show the background in most of them. */
  private static final int SAMPLES = 15;

  private Opening() {}

  /** Fits frames, spread as widely as possible, that show the same view as the last one. */
  static Subspace fit(Spool spool, List<Spool.StoredFrame> frames, Grid grid) throws IOException {
    int last = frames.size() - 1;
    float[] anchor = read(spool, frames.get(last), grid);
    Levels levels = Levels.of(anchor, grid.pixels(), frames.get(last).deep());
    Aligner aligner = new Aligner(grid);
    aligner.survey(anchor, new float[grid.pixels()], levels);
    Bits nothing = new Bits(grid.width(), grid.height());
    List<float[]> samples = new ArrayList<>();
    for (int span = last; samples.size() <= SAMPLES / 2; span /= 4) {
      samples = new ArrayList<>(List.of(anchor));
      int steps = Math.min(span, SAMPLES - 1);
      for (int step = 1; step <= steps; step++) {
        float[] sample = read(spool, frames.get(last - (int) ((long) span * step / steps)), grid);
        Aligner.Position at = aligner.locate(sample, 0, 0, nothing, levels, true);
        if (!aligner.hasLandmarks() || at.lost() < Scene.STRANGE) {
          samples.add(grid.shifted(sample, -at.dx(), -at.dy()));
        }
      }
      if (span < SAMPLES) {
        break;
      }
    }
    return median(samples, levels);
  }

  private static Subspace median(List<float[]> samples, Levels levels) {
    double[] median = new double[samples.get(0).length];
    float[] values = new float[samples.size()];
    for (int i = 0; i < median.length; i++) {
      for (int s = 0; s < values.length; s++) {
        values[s] = samples.get(s)[i];
      }
      median[i] = Robust.median(values, values.length);
    }
    double norm = Math.sqrt(Kernels.BEST.dot(median, median));
    Arrays.setAll(median, i -> median[i] / norm);
    double[][] basis = norm > 0 ? new double[][] {median} : new double[0][];
    double[] singular = {norm * Math.sqrt(values.length)};
    return new Subspace(median.length, basis, singular, values.length, 2 * levels.unit());
  }

  private static float[] read(Spool spool, Spool.StoredFrame frame, Grid grid) throws IOException {
    float[] sample = new float[grid.features()];
    Planes.read(spool.read(frame), sample);
    return sample;
  }
}
