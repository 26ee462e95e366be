package sparkrpca.batch.scaling;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import sparkrpca.Internal;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.BlockState;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Workspace;

/**
 * A bounded random draw of a matrix's rows: those whose content has the least hash. It depends on
 * neither the partitioning nor the order of the rows.
 */
@Internal
public final class RowDraw implements Blocks.Sum<RowDraw> {
  private static final long serialVersionUID = 1;

  /** Rows enough for a tail's percentiles; fewer, down to the least, where they are long. */
  private static final int MOST_ROWS = 10_000;

  private static final int LEAST_ROWS = 50;
  private static final int VALUES = 3_000_000;

  private record Repeated(double[] row, long count) implements Serializable {}

  private final TreeMap<Long, Repeated> drawn = new TreeMap<>();
  private int capacity;
  private long seen;

  /** The blocks first agree on the hashes, or each partition would send a whole draw of its own. */
  public static RowDraw from(Blocks blocks, long seed) {
    TreeSet<Long> least = blocks.read(new Bound(seed)).hashes;
    return blocks.read(new Draw(seed, least.isEmpty() ? Long.MIN_VALUE : least.last()));
  }

  /** Whether the matrix is so small that all its rows were drawn. */
  public boolean whole() {
    return seen <= capacity;
  }

  @Override
  public RowDraw merge(RowDraw other) {
    seen += other.seen;
    capacity = Math.max(capacity, other.capacity);
    other.drawn.forEach(this::add);
    return this;
  }

  private void add(long hash, Repeated row) {
    drawn.merge(hash, row, (a, b) -> new Repeated(a.row, a.count + b.count));
  }

  /** A row that occurs many times is repeated in proportion. */
  public double[][] rows() {
    double share = Math.min(1, (double) capacity / seen);
    List<double[]> rows = new ArrayList<>();
    for (Map.Entry<Long, Repeated> entry : drawn.entrySet()) {
      for (long copy = 0; copy < Math.max(1, Math.round(entry.getValue().count * share)); copy++) {
        rows.add(entry.getValue().row);
      }
    }
    return rows.toArray(double[][]::new);
  }

  private static int capacity(Block block) {
    return Math.max(LEAST_ROWS, Math.min(MOST_ROWS, VALUES / block.width()));
  }

  private static long[] hashes(Block block, long seed) {
    long[] hashes = new long[block.rows()];
    for (double[] column : block.columns) {
      for (int i = 0; i < hashes.length; i++) {
        long mixed = (hashes[i] + Double.doubleToLongBits(column[i]) + 1) * 0x9E3779B97F4A7C15L;
        hashes[i] = mixed ^ (mixed >>> 32);
      }
    }
    Arrays.setAll(hashes, i -> new SplittableRandom(hashes[i] + seed).nextLong());
    return hashes;
  }

  /** The least hashes, as many as the draw has room for. */
  private static final class Least implements Blocks.Sum<Least> {
    private static final long serialVersionUID = 1;

    final TreeSet<Long> hashes = new TreeSet<>();
    int capacity;

    void add(long hash) {
      if ((hashes.size() < capacity || hash < hashes.last())
          && hashes.add(hash)
          && hashes.size() > capacity) {
        hashes.pollLast();
      }
    }

    @Override
    public Least merge(Least other) {
      capacity = Math.max(capacity, other.capacity);
      other.hashes.forEach(this::add);
      return this;
    }
  }

  private record Bound(long seed) implements Blocks.Step<Least> {
    @Override
    public Least zero() {
      return new Least();
    }

    @Override
    public BlockState apply(Block block, BlockState state, Least sum, Workspace workspace) {
      sum.capacity = capacity(block);
      Arrays.stream(hashes(block, seed)).forEach(sum::add);
      return state;
    }
  }

  private record Draw(long seed, long bound) implements Blocks.Step<RowDraw> {
    @Override
    public RowDraw zero() {
      return new RowDraw();
    }

    @Override
    public BlockState apply(Block block, BlockState state, RowDraw sum, Workspace workspace) {
      sum.capacity = capacity(block);
      sum.seen += block.rows();
      long[] hashes = hashes(block, seed);
      for (int i = 0; i < hashes.length; i++) {
        if (hashes[i] <= bound) {
          int row = i;
          sum.add(
              hashes[i],
              new Repeated(Arrays.stream(block.columns).mapToDouble(c -> c[row]).toArray(), 1));
        }
      }
      return state;
    }
  }
}
