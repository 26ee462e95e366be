package sparkrpca.codec.image;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleToIntFunction;
import java.util.stream.DoubleStream;
import sparkrpca.Internal;

/**
 * Where floating-point or 32-bit values lie, for spreading them over 16 bits. All frames of a
 * stream share one range: a range for each frame would turn a warm passer-by into a change of
 * light.
 */
@Internal
public record ValueRange(double low, double high) implements Serializable {
  /** Room on either side of the values seen, in multiples of their spread. */
  private static final double MARGIN = 4;

  /** The share of values at either end that may be dead pixels. */
  private static final double STRAY = 0.001;

  /** Values this large stand for "no data". */
  private static final double NO_DATA = 1e30;

  static final int WHITE = 0xffff;

  /** The range that holds all but the stray ones of these values; empty if there are none. */
  static Optional<ValueRange> of(DoubleStream values) {
    double[] sorted = values.filter(value -> Math.abs(value) < NO_DATA).sorted().toArray();
    int stray = (int) (STRAY * sorted.length);
    return sorted.length == 0
        ? Optional.empty()
        : Optional.of(new ValueRange(sorted[stray], sorted[sorted.length - 1 - stray]));
  }

  /** One range for a stream of which some frames have these. */
  public static Optional<ValueRange> covering(List<ValueRange> frames) {
    return frames.stream()
        .reduce((a, b) -> new ValueRange(Math.min(a.low, b.low), Math.max(a.high, b.high)));
  }

  /**
   * Gives a value's level of 16 bits. Zero stays black where it can. A missing value takes the
   * middle of the range, where it does not make the picture's contrast seem larger.
   */
  DoubleToIntFunction levels() {
    double margin = MARGIN * (high > low ? high - low : Math.max(1, Math.abs(high)));
    double black = low < 0 ? low - margin : Math.max(0, low - margin);
    double scale = WHITE / (high + margin - black);
    return value -> {
      double known = Math.abs(value) < NO_DATA ? value : (low + high) / 2;
      return (int) Math.round(Math.max(0, Math.min(WHITE, scale * (known - black))));
    };
  }
}
