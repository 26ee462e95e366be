package sparkrpca.vision.survey;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Decomposition;
import sparkrpca.linalg.Cover;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Robust;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.views.Likeness;
import sparkrpca.vision.views.Thumbnail;

/**
 * The light of a view's samples, as a batch robust PCA of their cells' brightness. A passing object
 * is the sparse part. A lingering one would be a component, but light differs from it in two ways:
 * it keeps a cell's texture, so other cells count as missing, and it covers much of the picture, so
 * narrower components are dropped.
 */
final class LightFit {
  private static final int MOST_COMPONENTS = 3;

  /** A component must change the cells that it covers by this share of their brightness. */
  private static final float LEAST_CHANGE = 0.03f;

  /** And do so in at least this many samples. */
  private static final int LEAST_SAMPLES = 2;

  private final double[][] patterns;
  private final double[][] coefficients;
  private final int[] components;
  private final double[] strengths;

  LightFit(List<Thumbnail> samples) {
    Decomposition parts =
        Decomposition.of(gains(samples), BatchSettings.DEFAULTS.withMaxRank(MOST_COMPONENTS), 1);
    patterns = parts.subspace().basis();
    coefficients = parts.coefficients();
    components = IntStream.range(0, patterns.length).filter(j -> j == 0 || isBroad(j)).toArray();
    double[] medians = Arrays.stream(parts.lowRank()).mapToDouble(Robust::median).toArray();
    double usual = Robust.median(medians);
    strengths =
        Arrays.stream(medians)
            .map(median -> median > 0 && usual > 0 ? median / usual : 1)
            .toArray();
  }

  /** The ways in which the light varies, beside its strength. */
  int modes() {
    return Math.max(0, components.length - 1);
  }

  /** A mode's factor in each sample. Their mean square is 1. */
  double[] factors(int mode) {
    double[] factors =
        Arrays.stream(coefficients).mapToDouble(own -> own[components[mode + 1]]).toArray();
    double scale = Math.sqrt(Kernels.BEST.dot(factors, factors) / factors.length);
    return Arrays.stream(factors).map(factor -> factor / scale).toArray();
  }

  /** A sample's light over the usual one, in the picture as a whole. */
  float strength(int sample) {
    return (float) strengths[sample];
  }

  /** The same for each entry of the sample. */
  float[] field(int sample, WorkingSize size) {
    float[] field = new float[size.features()];
    if (modes() == 0) {
      Arrays.fill(field, strength(sample));
      return field;
    }
    float[] cells = new float[Thumbnail.CELLS];
    for (int cell = 0; cell < cells.length; cell++) {
      double light = 0;
      for (int j : components) {
        light += coefficients[sample][j] * patterns[j][cell];
      }
      cells[cell] = (float) Math.max(LEAST_CHANGE, light);
    }
    spread(cells, field, 0, size.width(), size.height());
    for (int plane = size.pixels(); plane < field.length; plane += size.pixels() / 4) {
      spread(cells, field, plane, size.width() / 2, size.height() / 2);
    }
    return field;
  }

  private boolean isBroad(int component) {
    // What it does to all cells alike is only a change of strength.
    float covered = Cover.reach(patterns[component]);
    return Arrays.stream(coefficients)
            .filter(own -> Math.abs(own[component]) * covered > LEAST_CHANGE)
            .count()
        >= LEAST_SAMPLES;
  }

  /**
   * Each cell's brightness over its median; NaN where a cell lacks the texture that it mostly has.
   */
  private static double[][] gains(List<Thumbnail> samples) {
    Thumbnail usual = Thumbnail.median(samples);
    List<boolean[]> kept =
        samples.stream().map(sample -> Likeness.keptTexture(sample, usual)).toList();
    double[][] gains = new double[samples.size()][Thumbnail.CELLS];
    for (int cell = 0; cell < Thumbnail.CELLS; cell++) {
      int at = cell;
      boolean textured = 2 * kept.stream().filter(own -> own[at]).count() > samples.size();
      for (int s = 0; s < gains.length; s++) {
        // The first column always counts, so that no sample is missing altogether.
        boolean hidden = textured && !kept.get(s)[cell] && cell % Thumbnail.COLUMNS > 0;
        gains[s][cell] =
            hidden ? Double.NaN : samples.get(s).brightness(cell) / usual.brightness(cell);
      }
    }
    return gains;
  }

  /** Interpolates between the cells' centres. */
  private static void spread(float[] cells, float[] out, int start, int width, int height) {
    for (int y = 0; y < height; y++) {
      float atY = Math.max(0, (y + 0.5f) * Thumbnail.ROWS / height - 0.5f);
      int above = ((int) atY) * Thumbnail.COLUMNS;
      int below = Math.min(Thumbnail.ROWS - 1, (int) atY + 1) * Thumbnail.COLUMNS;
      for (int x = 0; x < width; x++) {
        float atX = Math.max(0, (x + 0.5f) * Thumbnail.COLUMNS / width - 0.5f);
        int left = (int) atX;
        int right = Math.min(Thumbnail.COLUMNS - 1, left + 1);
        float top = Planes.between(cells[above + left], cells[above + right], atX);
        float bottom = Planes.between(cells[below + left], cells[below + right], atX);
        out[start + y * width + x] = Planes.between(top, bottom, atY);
      }
    }
  }
}
