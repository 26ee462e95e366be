package sparkrpca.vision.pixels;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static sparkrpca.vision.pixels.Inlining.alone;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The image kernels on the Vector API, step for step as in the scalar class. */
final class VectorImageKernels extends ScalarImageKernels {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> I = F.withLanes(int.class);
  private static final VectorSpecies<Byte> BYTES = F.withLanes(byte.class);
  private static final int LANES = F.length();
  private static final VectorSpecies<Byte> B =
      VectorSpecies.of(byte.class, VectorShape.forBitSize(Math.max(64, 8 * LANES)));

  /**
   * Each lane's own bit. Java 17 does not compile a mask's toLong, so masks are packed by these.
   */
  private static final int[] LANE_BITS = new int[Integer.SIZE];

  /**
   * For each of three vectors in a row, all bits in the lanes whose place is a multiple of three.
   */
  private static final int[] EVERY_THIRD = new int[3 * LANES];

  /** Those lanes all differ, as no vector's length is a multiple of three; this orders them. */
  private static final VectorShuffle<Integer> THIRDS = VectorShuffle.fromOp(I, k -> 3 * k % LANES);

  static {
    Arrays.setAll(EVERY_THIRD, place -> place % 3 == 0 ? -1 : 0);
    Arrays.setAll(LANE_BITS, lane -> 1 << lane);
  }

  @Override
  public void widen(byte[] in, float centre, float[] out, int from, int to) {
    alone(
        () -> {
          int i = from;
          for (; i <= to - B.length(); i += LANES) {
            ((FloatVector) unsigned(in, i).convert(VectorOperators.I2F, 0))
                .sub(centre)
                .intoArray(out, i);
          }
          super.widen(in, centre, out, i, to);
        });
  }

  @Override
  public void accumulate(byte[] in, int[] sums, int from) {
    alone(
        () -> {
          int x = from;
          for (; x <= in.length - B.length(); x += LANES) {
            unsigned(in, x).add(IntVector.fromArray(I, sums, x)).intoArray(sums, x);
          }
          super.accumulate(in, sums, x);
        });
  }

  @Override
  public void ninths(int[] columns, int[] means, int from) {
    alone(
        () -> {
          int x = from;
          for (; 3 * (x + LANES) + 2 <= columns.length; x += LANES) {
            triples(columns, 3 * x, 0)
                .or(triples(columns, 3 * x, LANES))
                .or(triples(columns, 3 * x, 2 * LANES))
                .rearrange(THIRDS)
                .add(4)
                .mul(NINTH)
                .lanewise(VectorOperators.ASHR, 16)
                .intoArray(means, x);
          }
          super.ninths(columns, means, x);
        });
  }

  private static IntVector triples(int[] columns, int start, int place) {
    return IntVector.fromArray(I, columns, start + place)
        .add(IntVector.fromArray(I, columns, start + place + 1))
        .add(IntVector.fromArray(I, columns, start + place + 2))
        .and(IntVector.fromArray(I, EVERY_THIRD, place));
  }

  @Override
  public int excess(byte[] first, byte[] second, byte[] limits, int from, int to) {
    int i = from;
    for (; i <= to - BYTES.length(); i += BYTES.length()) {
      // With their top bits flipped, unsigned bytes sort as signed ones do.
      ByteVector a = ByteVector.fromArray(BYTES, first, i).add(Byte.MIN_VALUE);
      ByteVector b = ByteVector.fromArray(BYTES, second, i).add(Byte.MIN_VALUE);
      ByteVector gap = a.max(b).sub(a.min(b)).add(Byte.MIN_VALUE);
      if (ByteVector.fromArray(BYTES, limits, i).add(Byte.MIN_VALUE).lt(gap).anyTrue()) {
        break;
      }
    }
    return super.excess(first, second, limits, i, to);
  }

  @Override
  public void threshold(
      float[] values, int offset, float level, BitMask out, int y, int from, int to) {
    alone(
        () -> {
          int x = from;
          while (x <= to - LANES) {
            if (!fromArray(F, values, offset + x).compare(VectorOperators.GT, level).anyTrue()) {
              x += LANES;
              continue;
            }
            int start = x;
            IntVector bits = IntVector.zero(I);
            for (int last = Math.min(to, x + Integer.SIZE) - LANES; x <= last; x += LANES) {
              FloatVector margin = broadcast(F, level).sub(fromArray(F, values, offset + x));
              IntVector signs = margin.reinterpretAsInts().lanewise(VectorOperators.ASHR, 31);
              bits = bits.or(signs.and(IntVector.fromArray(I, LANE_BITS, x - start)));
            }
            out.setBits(start, y, bits.reduceLanes(VectorOperators.OR));
          }
          super.threshold(values, offset, level, out, y, x, to);
        });
  }

  private static IntVector unsigned(byte[] values, int index) {
    ByteVector bytes = ByteVector.fromArray(B, values, index);
    return ((IntVector) bytes.convertShape(VectorOperators.B2I, I, 0)).and(0xff);
  }
}
