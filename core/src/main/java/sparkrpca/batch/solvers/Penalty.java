package sparkrpca.batch.solvers;

/**
 * What an entry of S or a singular value of L costs, and the step that minimises (x - value)^2 / 2
 * plus a weight times that cost. The step is given by its cut: the largest value that it makes 0.
 */
enum Penalty {
  /** |x|, whose step is soft thresholding. */
  ABSOLUTE(1, 1),
  /** |x|^(2/3). */
  TWO_THIRDS(2.0 / 3, 2 * Math.pow(2.0 / 3, 0.75)),
  /** |x|^(1/2). */
  HALF(0.5, 1.5),
  /** log |x|, which is what weights of 1 / |x| settle on. */
  LOGARITHM(0, 2);

  /** Newton's method has converged to rounding by then, even at the cut. */
  private static final int NEWTON_STEPS = 4;

  /** Scaling x scales differences of cost by this power. */
  final double power;

  private final double unitCut;
  private final double unitWeight;

  Penalty(double power, double unitCut) {
    this.power = power;
    this.unitCut = unitCut;
    unitWeight = Math.pow(unitCut, power - 2);
  }

  double cost(double size) {
    return switch (this) {
      case ABSOLUTE -> size;
      case TWO_THIRDS -> Math.cbrt(size) * Math.cbrt(size);
      case HALF -> Math.sqrt(size);
      case LOGARITHM -> Math.log(size);
    };
  }

  double cut(double weight) {
    return unitCut * Math.pow(weight, 1 / (2 - power));
  }

  double weight(double cut) {
    return unitWeight * Math.pow(cut, 2 - power);
  }

  /** What the step takes off a value: all of it within the cut. */
  double pull(double value, double cut) {
    if (this == ABSOLUTE) {
      return Math.max(-cut, Math.min(cut, value));
    }
    double size = Math.abs(value) / cut;
    return size <= 1 ? value : Math.copySign(cut * pullBeyond(size), value);
  }

  /** With a cut of 1, the weighted slope of the cost at the x where x plus that slope is size. */
  private double pullBeyond(double size) {
    if (this == LOGARITHM) {
      return 0.5 / (size + Math.sqrt(size * size - 1));
    }
    double pull = 0;
    for (int step = 0; step < NEWTON_STEPS && Double.isFinite(size); step++) {
      double x = size - pull;
      double slope = unitWeight * power / (this == HALF ? Math.sqrt(x) : Math.cbrt(x));
      pull += (slope - pull) / (1 - (1 - power) * slope / x);
    }
    return pull;
  }
}
