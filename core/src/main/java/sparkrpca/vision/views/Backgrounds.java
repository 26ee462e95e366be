package sparkrpca.vision.views;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Subspace;
import sparkrpca.vision.image.Levels;

/** Between a background as pictures and as the subspace that a tracker holds. */
@Internal
public final class Backgrounds {
  /** In units: the noise that a tracker assumes until it has measured some. */
  private static final float ASSUMED_NOISE = 2;

  /** A direction with under this share of the strongest one's energy is rounding error. */
  private static final double NEGLIGIBLE = 1e-9;

  private Backgrounds() {}

  /** The model of so many frames that all show one picture. */
  public static Subspace ofPicture(float[] picture, long frames, Levels levels) {
    return ofPictures(List.of(picture), frames, levels);
  }

  /** The model of frames that mix some pictures, by uncorrelated factors of mean square 1. */
  public static Subspace ofPictures(List<float[]> pictures, long frames, Levels levels) {
    float[][] columns = pictures.toArray(float[][]::new);
    Matrix gram = new Matrix(columns.length, columns.length);
    for (int i = 0; i < columns.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        gram.set(i, j, Kernels.BEST.dot(columns[i], columns[j]));
      }
    }
    Matrix.Eigen eigen = gram.eigen();
    double[] norms =
        Arrays.stream(eigen.values())
            .filter(energy -> energy > NEGLIGIBLE * eigen.values()[0] + Levels.TINY)
            .map(Math::sqrt)
            .toArray();
    float[] mixed = new float[columns[0].length];
    double[][] basis = new double[norms.length][mixed.length];
    for (int j = 0; j < basis.length; j++) {
      Kernels.BEST.combine(columns, eigen.vectors().column(j), mixed);
      for (int i = 0; i < mixed.length; i++) {
        basis[j][i] = mixed[i] / norms[j];
      }
    }
    double[] values = Arrays.stream(norms).map(norm -> norm * Math.sqrt((double) frames)).toArray();
    return new Subspace(
        mixed.length, basis, values, (double) frames, ASSUMED_NOISE * levels.unit());
  }

  /** The model's usual picture; none if it has no rank. */
  public static Optional<float[]> picture(Subspace model) {
    if (model.rank() == 0) {
      return Optional.empty();
    }
    double[] first = model.basis()[0];
    // Luma comes first, and is never negative.
    double sign = Math.signum(Arrays.stream(first, 0, first.length / 2).sum());
    double scale = sign * model.singularValues()[0] / Math.sqrt(model.samples());
    float[] picture = new float[first.length];
    for (int i = 0; i < picture.length; i++) {
      picture[i] = (float) (scale * first[i]);
    }
    return Optional.of(picture);
  }
}
