package sparkrpca.sql;

import static java.nio.file.StandardOpenOption.READ;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.api.java.UDF4;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Decomposition;
import sparkrpca.batch.Split;
import sparkrpca.detection.FittedRows;
import sparkrpca.jobs.SolverOptions;
import sparkrpca.ml.support.MethodOptions;
import sparkrpca.online.TrackerSettings;

/**
 * Splits an array that Python sends in bulk: through files beside the driver, or through Spark
 * Connect as one cell to this function. Both carry little-endian doubles, row after row.
 *
 * <p>The answer has the rank, 1 if the solver converged, 1 if the columns seem to be in mixed
 * units, and then the low-rank and the sparse part.
 */
@Internal
public final class PackedDecomposition implements UDF4<byte[], Integer, Boolean, String, byte[]> {
  private static final long serialVersionUID = 1;

  private static final int HEADER = 3;

  /** The rows, the solver's copy, both parts and the answer. */
  private static final int BYTES_PER_VALUE = 6 * Double.BYTES;

  /** Spark makes one by reflection. */
  public PackedDecomposition() {}

  /** Reads one file and writes another. */
  public static void between(
      String in, String out, int columns, boolean standardize, String options) throws IOException {
    double[][] rows;
    try (FileChannel file = FileChannel.open(Path.of(in), READ)) {
      rows = rows(file.map(FileChannel.MapMode.READ_ONLY, 0, file.size()), columns);
    }
    Files.write(Path.of(out), split(rows, standardize, settings(options)));
  }

  /** The options are lines of name=value: method, maxRank, seed, and the method's own. */
  @Override
  public byte[] call(byte[] values, Integer columns, Boolean standardize, String options) {
    return split(rows(ByteBuffer.wrap(values), columns), standardize, settings(options));
  }

  private static BatchSettings settings(String lines) {
    Map<String, String> options = MethodOptions.parse(lines.split("\n"));
    String method = String.valueOf(options.remove("method"));
    int maxRank = Integer.parseInt(String.valueOf(options.remove("maxRank")));
    long seed = Long.parseLong(String.valueOf(options.remove("seed")));
    return SolverOptions.settings(new TrackerSettings(method, maxRank, seed, options));
  }

  private static double[][] rows(ByteBuffer bytes, int columns) {
    DoubleBuffer values = bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    int count = values.remaining() / columns;
    Limits.checkHeap(
        "an array of " + count + " x " + columns, (long) BYTES_PER_VALUE * count * columns);
    double[][] rows = new double[count][columns];
    Arrays.stream(rows).forEach(values::get);
    return rows;
  }

  private static byte[] split(double[][] rows, boolean standardize, BatchSettings settings) {
    if (standardize) {
      BatchModel model = BatchModel.fit(rows, settings, true);
      Split[] splits = Arrays.stream(rows).parallel().map(model::split).toArray(Split[]::new);
      return answer(
          new double[] {model.subspace().rank(), model.convergence().converged() ? 1 : 0, 0},
          Stream.of(splits).map(Split::lowRank).toArray(double[][]::new),
          Stream.of(splits).map(Split::sparse).toArray(double[][]::new));
    }
    Decomposition parts = Decomposition.of(rows, settings);
    return answer(
        new double[] {
          parts.subspace().rank(),
          parts.convergence().converged() ? 1 : 0,
          hasMixedUnits(rows, parts) ? 1 : 0
        },
        parts.lowRank(),
        parts.sparse());
  }

  private static boolean hasMixedUnits(double[][] rows, Decomposition parts) {
    double[] ones = new double[rows[0].length];
    Arrays.fill(ones, 1);
    return ones.length <= FittedRows.MOST_METRICS
        && new FittedRows(BatchModel.of(parts.subspace(), new double[ones.length], ones), null)
            .mixedUnits(Arrays.copyOf(rows, Math.min(rows.length, FittedRows.CHECKED_ROWS)))
            .isPresent();
  }

  private static byte[] answer(double[] header, double[][] lowRank, double[][] sparse) {
    long count = HEADER + 2L * lowRank.length * lowRank[0].length;
    ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(Double.BYTES * count));
    DoubleBuffer values = bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(header);
    Arrays.stream(lowRank).forEach(values::put);
    Arrays.stream(sparse).forEach(values::put);
    return bytes.array();
  }
}
