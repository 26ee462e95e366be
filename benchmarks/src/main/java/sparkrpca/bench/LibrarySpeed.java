package sparkrpca.bench;

import static sparkrpca.bench.MarkdownTable.fixed;

import breeze.linalg.DenseMatrix;
import breeze.linalg.cholesky;
import breeze.linalg.eigSym;
import breeze.linalg.svd;
import dev.ludovic.netlib.blas.BLAS;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import sparkrpca.batch.blocks.BlockKernels;
import sparkrpca.linalg.Matrix;

/**
 * Our linear algebra beside MLlib's and Breeze's, which use the system's BLAS and LAPACK if netlib
 * finds them. All times are one thread's processor time.
 */
public final class LibrarySpeed {
  /** The 2,000 x 2,000 benchmark's block, and its rank with the probes. */
  private static final int ROWS = 256;

  private static final int WIDTH = 2000;
  private static final int RANK = 24;

  private static final double ROUND_SECONDS = 0.1;
  private static final int ROUNDS = 5;

  /** Keeps results alive, so that the compiler cannot drop the work. */
  static volatile Object kept = "";

  private LibrarySpeed() {}

  /** Runs {@link #main} in a fresh JVM, since the first call is part of the measure. */
  static void run(Bench bench) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.add(LibrarySpeed.class.getName());
    int status = new ProcessBuilder(command).inheritIO().start().waitFor();
    if (status != 0) {
      throw new IOException("the measuring JVM ended with status " + status);
    }
  }

  public static void main(String[] arguments) {
    Matrix first = definite(4);
    double ours = once(() -> List.of(first.times(first), first.eigen(), first.svd()));
    double mllib = once(() -> mllibProduct(first, first));
    double breeze = once(() -> List.of(breezeEigen(first), breezeSvd(first)));
    MarkdownTable table =
        new MarkdownTable(
            "Microseconds a call; MLlib found " + BLAS.getInstance().getClass().getSimpleName(),
            "operation",
            "ours",
            "MLlib or Breeze",
            "times ours");
    row(table, "the first calls in a JVM", ours, mllib + breeze);
    row(table, "the same, without Breeze's factorisations", ours, mllib);
    for (int size : List.of(4, RANK, 100)) {
      Matrix a = definite(size);
      String shape = ", " + size + " x " + size;
      double[] right = a.column(0);
      row(table, "product" + shape, each(() -> a.times(a)), each(() -> mllibProduct(a, a)));
      row(
          table,
          "Cholesky" + shape,
          each(() -> a.solveSymmetric(right)),
          each(() -> breezeCholesky(a)));
      row(table, "eigen" + shape, each(a::eigen), each(() -> breezeEigen(a)));
      row(table, "SVD" + shape, each(a::svd), each(() -> breezeSvd(a)));
    }
    Matrix block = random(ROWS, WIDTH);
    Matrix frame = random(WIDTH, RANK);
    double[][] columns = columns(block);
    double[][] mixes = columns(frame);
    double[][] out = new double[RANK][ROWS];
    row(
        table,
        "a block's product, " + ROWS + " x " + WIDTH + " x " + RANK,
        each(
            () -> {
              BlockKernels.mix(columns, mixes, out, ROWS);
              return out;
            }),
        each(() -> mllibProduct(block, frame)));
    table.print();
  }

  private static void row(MarkdownTable table, String name, double ours, double theirs) {
    table.row(name, fixed(1e6 * ours, 1), fixed(1e6 * theirs, 1), fixed(theirs / ours, 1));
  }

  private static Object mllibProduct(Matrix left, Matrix right) {
    return mllib(left).multiply(mllib(right));
  }

  private static org.apache.spark.ml.linalg.DenseMatrix mllib(Matrix matrix) {
    return new org.apache.spark.ml.linalg.DenseMatrix(
        matrix.rows(), matrix.columns(), matrix.values());
  }

  private static Object breezeCholesky(Matrix matrix) {
    return cholesky.ImplCholesky_DM$.MODULE$.apply(breeze(matrix));
  }

  private static Object breezeEigen(Matrix matrix) {
    return eigSym.EigSym_DM_Impl$.MODULE$.apply(breeze(matrix));
  }

  private static Object breezeSvd(Matrix matrix) {
    return svd.Svd_DM_Impl$.MODULE$.apply(breeze(matrix));
  }

  private static DenseMatrix<Object> breeze(Matrix matrix) {
    return (DenseMatrix<Object>) mllib(matrix).asBreeze();
  }

  private static double once(Supplier<Object> work) {
    double start = clock();
    kept = work.get();
    return clock() - start;
  }

  /** The seconds for a call in the best round, by which time it is compiled. */
  private static double each(Supplier<Object> work) {
    double best = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      double start = clock();
      long calls = 0;
      for (long batch = 1; clock() - start < ROUND_SECONDS; batch += 1 + batch / 2) {
        for (long call = 0; call < batch; call++, calls++) {
          kept = work.get();
        }
      }
      best = Math.min(best, (clock() - start) / calls);
    }
    return best;
  }

  private static double clock() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }

  private static Matrix random(int rows, int columns) {
    return new Matrix(
        rows, columns, new SplittableRandom(1).doubles((long) rows * columns, -1, 1).toArray());
  }

  /** Symmetric to the last bit, as Breeze demands. */
  private static Matrix definite(int size) {
    Matrix half = random(size, size);
    return half.plus(half.transpose()).plus(Matrix.identity(size).times(2.0 * size));
  }

  private static double[][] columns(Matrix matrix) {
    double[][] columns = new double[matrix.columns()][];
    Arrays.setAll(columns, matrix::column);
    return columns;
  }
}
