package sparkrpca.vision.archive;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Subspace;
import sparkrpca.vision.evidence.Noise;
import sparkrpca.vision.image.BitMask;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.scene.Aligner;
import sparkrpca.vision.scene.Scene;

/**
 * The model from which an archive's backward pass starts: the l1 fit of one constant picture, which
 * is each pixel's median. A fit of higher rank would take in whoever stands still for long, so the
 * tracker adds the other columns later, when masks keep such things out.
 */
final class MedianBackground {
  /** Enough frames for most pixels to show the background in most of them. */
  private static final int SAMPLES = 15;

  /** Each end of the scene is the median of three frames this far apart. */
  private static final int END_STEP = 8;

  private final Spool spool;
  private final List<Spool.StoredFrame> frames;
  private final WorkingSize grid;
  private final Levels levels;
  private final Aligner aligner;

  private MedianBackground(Spool spool, List<Spool.StoredFrame> frames, WorkingSize grid)
      throws IOException {
    this.spool = spool;
    this.frames = frames;
    this.grid = grid;
    float[] last = read(frames.size() - 1);
    levels = Levels.of(last, grid.pixels(), frames.get(frames.size() - 1).deep());
    aligner = new Aligner(grid);
    float[] before = read(Math.max(0, frames.size() - 2));
    float[] variance = new float[grid.pixels()];
    for (int i = 0; i < variance.length; i++) {
      variance[i] = (last[i] - before[i]) * (last[i] - before[i]);
    }
    Arrays.fill(variance, Noise.typical(variance));
    aligner.chooseLandmarks(last, variance, levels);
  }

  /** Fits frames, spread as widely as possible, that show the same view as the last one. */
  static Subspace fit(Spool spool, List<Spool.StoredFrame> frames, WorkingSize grid)
      throws IOException {
    return new MedianBackground(spool, frames, grid).fit();
  }

  private Subspace fit() throws IOException {
    int last = frames.size() - 1;
    int span = last;
    List<float[]> spread = matching(last - span, last, SAMPLES);
    while (spread.size() <= SAMPLES / 2 && span >= SAMPLES) {
      span /= 4;
      spread = matching(last - span, last, SAMPLES);
    }
    float[] background = median(spread);
    // What is at both ends was there all along, however long something stood in front of it.
    int ends = Math.min(span, 2 * END_STEP);
    List<float[]> first = matching(last - span, last - span + ends, 3);
    if (!first.isEmpty()) {
      float[] end = median(matching(last - ends, last, 3));
      background = median(List.of(background, median(first), end));
    }
    return rankOne(background, spread.size());
  }

  /** Those of some evenly spaced frames that show the last one's view, aligned with it. */
  private List<float[]> matching(int first, int last, int wanted) throws IOException {
    List<float[]> samples = new ArrayList<>();
    BitMask nothing = new BitMask(grid.width(), grid.height());
    int steps = Math.min(last - first, wanted - 1);
    for (int step = 0; step <= steps; step++) {
      int t = last - (int) ((long) (last - first) * step / Math.max(1, steps));
      float[] sample = read(t);
      Aligner.Position at = aligner.locate(sample, 0, 0, nothing, levels);
      if (!aligner.hasLandmarks() || at.lost() < Scene.STRANGE || t == frames.size() - 1) {
        samples.add(grid.shifted(sample, -at.dx(), -at.dy()));
      }
    }
    return samples;
  }

  private float[] read(int t) throws IOException {
    float[] sample = new float[grid.features()];
    Planes.read(spool.read(frames.get(t)), sample);
    return sample;
  }

  /** Selection sorts all pixels at once, with no branches, up to the middle. Spoils the samples. */
  private static float[] median(List<float[]> samples) {
    for (int low = 0; low <= samples.size() / 2; low++) {
      for (float[] other : samples.subList(low + 1, samples.size())) {
        order(samples.get(low), other);
      }
    }
    return samples.get(samples.size() / 2);
  }

  private static void order(float[] low, float[] high) {
    for (int i = 0; i < low.length; i++) {
      float least = Math.min(low[i], high[i]);
      high[i] = Math.max(low[i], high[i]);
      low[i] = least;
    }
  }

  private Subspace rankOne(float[] picture, int samples) {
    double norm = Math.sqrt(Kernels.BEST.dot(picture, picture));
    double[][] basis = new double[norm > 0 ? 1 : 0][picture.length];
    double[] singular = new double[basis.length];
    if (norm > 0) {
      Arrays.setAll(basis[0], i -> picture[i] / norm);
      singular[0] = norm * Math.sqrt(samples);
    }
    return new Subspace(picture.length, basis, singular, samples, 2 * levels.unit());
  }
}
