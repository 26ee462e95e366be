package sparkrpca.ml.distributed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.mllib.linalg.Vector;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.linalg.distributed.BlockMatrix;
import org.apache.spark.mllib.linalg.distributed.IndexedRow;
import org.apache.spark.mllib.linalg.distributed.IndexedRowMatrix;
import org.apache.spark.mllib.linalg.distributed.RowMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.InputException;
import sparkrpca.SharedSpark;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Solver;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.datasets.PlantedMatrix;
import sparkrpca.ml.Matrices;
import sparkrpca.ml.MatrixDecomposition;

class DistributedFitTest {
  private static final PlantedMatrix TALL = new PlantedMatrix(600, 30, 3, 0.05, 10, 0.05, 1);

  @ParameterizedTest
  @CsvSource({
    "RAIRLS, 600, 30, false, 1",
    "RAIRLS, 600, 30, false, 2",
    "RAIRLS, 600, 30, false, 7",
    "RAIRLS, 600, 30, true, 7",
    "IRLS, 30, 5000, false, 7",
    "PCP, 600, 30, false, 7",
    "PCP, 30, 5000, false, 2"
  })
  void theDistributedFitEqualsTheLocalOneWhateverThePartitionsAndTheOrder(
      Solver solver, int rows, int columns, boolean standardize, int partitions) {
    double[][] samples = new PlantedMatrix(rows, columns, 3, 0.05, 10, 0.05, 2).observed();
    samples[3][5] = Double.NaN;
    BatchSettings settings = BatchSettings.DEFAULTS.withSolver(solver);
    List<double[]> shuffled = new ArrayList<>(List.of(samples));
    Collections.shuffle(shuffled, new Random(partitions));
    int cachedBefore = SharedSpark.context().getPersistentRDDs().size();

    BatchModel distributed =
        DistributedFit.of(
            SharedSpark.context().parallelize(shuffled, partitions), settings, standardize);

    BatchModel local = BatchModel.fit(samples, settings, standardize);
    assertThat(distributed.subspace().rank()).isEqualTo(3);
    assertThat(Matrices.distance(lowRank(distributed, samples), lowRank(local, samples)))
        .isLessThan(1e-6);
    assertThat(distributed.convergence().objective())
        .isCloseTo(local.convergence().objective(), within(1e-6 * local.convergence().objective()));
    assertThat(SharedSpark.context().getPersistentRDDs()).hasSizeLessThanOrEqualTo(cachedBefore);
  }

  @Test
  void statesLostAfterTheirLineageWasCutAreReplayed() {
    double[][] samples = TALL.observed();
    BatchSettings slow = BatchSettings.DEFAULTS.withTolerance(1e-15).withMaxIterations(20);
    List<Block> halves =
        List.of(
            Block.ofRows(0, samples, 300),
            Block.ofRows(0, Arrays.copyOfRange(samples, 300, 600), 300));
    BatchModel survivor;
    try (Blocks blocks =
        new Forgetful(
            new SparkBlocks(BlockCache.of(SharedSpark.context().parallelize(halves, 2)), true))) {
      survivor = BatchModel.fit(blocks, slow, false);
    }
    BatchModel local = BatchModel.fit(samples, slow, false);
    assertThat(survivor.convergence().iterations()).isEqualTo(20);
    assertThat(Matrices.distance(lowRank(survivor, samples), lowRank(local, samples)))
        .isLessThan(1e-6);
  }

  @Test
  void blocksComeBackFromDiskWithTheirPlacesAndGaps() {
    double[][] samples = TALL.observed();
    samples[3][5] = Double.NaN;
    List<Block> blocks =
        List.of(Block.ofRows(0, samples, 300), Block.ofRows(5_000_000_000L, samples, 7));
    BlockCache cache = BlockCache.onDisk(SharedSpark.context().parallelize(blocks, 3));
    List<Block> read = cache.blocks().collect();
    assertThat(read).extracting(block -> block.first).containsExactly(0L, 5_000_000_000L);
    for (int b = 0; b < read.size(); b++) {
      assertThat(Arrays.deepEquals(read.get(b).columns, blocks.get(b).columns)).isTrue();
    }
    cache.release();
  }

  @Test
  void blocksGoToDiskOnlyIfTheFirstPartitionsShowThatAllWouldNotFit() {
    Block small = Block.ofRows(0, TALL.observed(), 600);
    long bytes = (long) Double.BYTES * small.rows() * small.width();
    int cachedBefore = SharedSpark.context().getPersistentRDDs().size();
    for (long partitions : new long[] {4, Runtime.getRuntime().maxMemory() / bytes}) {
      List<Integer> each = Collections.nCopies((int) partitions, 0);
      BlockCache cache =
          BlockCache.of(SharedSpark.context().parallelize(each, each.size()).map(unused -> small));
      assertThat(cache.stored().getStorageLevel().useMemory()).isEqualTo(partitions == 4);
      cache.release();
    }
    assertThat(SharedSpark.context().getPersistentRDDs()).hasSizeLessThanOrEqualTo(cachedBefore);
  }

  @Test
  void eachKindOfDistributedMatrixIsSplitIntoPartsOfItsOwnKind() {
    double[][] samples = TALL.observed();
    List<IndexedRow> indexed =
        IntStream.range(0, samples.length)
            .mapToObj(i -> new IndexedRow(i, Vectors.dense(samples[i])))
            .toList();
    IndexedRowMatrix matrix =
        new IndexedRowMatrix(SharedSpark.context().parallelize(indexed, 2).rdd());

    RowMatrix plain =
        MatrixDecomposition.of(matrix.toRowMatrix(), BatchSettings.DEFAULTS).lowRank();
    double[][] lowRank =
        plain.rows().toJavaRDD().map(Vector::toArray).collect().toArray(double[][]::new);
    assertThat(TALL.relativeError(lowRank)).isLessThan(0.02);

    assertThat(TALL.supportF(rows(MatrixDecomposition.of(matrix, BatchSettings.DEFAULTS).sparse())))
        .isGreaterThan(0.95);

    BlockMatrix blocks =
        MatrixDecomposition.of(matrix.toBlockMatrix(250, 16), BatchSettings.DEFAULTS).lowRank();
    assertThat(blocks.rowsPerBlock()).isEqualTo(250);
    assertThat(Matrices.distance(rows(blocks.toIndexedRowMatrix()), lowRank)).isLessThan(1e-6);
  }

  @Test
  void aFaultySampleIsNamedByItsPlaceInTheWhole() {
    double[][] samples = TALL.observed();
    samples[451][7] = Double.NEGATIVE_INFINITY;
    assertThatThrownBy(() -> fit(samples))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("feature 7 of sample 451 is -Infinity");
    samples[451] = new double[29];
    assertThatThrownBy(() -> fit(samples))
        .hasMessageContaining("sample 451 has 29 values where 30");
    assertThatThrownBy(() -> fit(new double[0][])).hasMessageContaining("no samples");
  }

  private static BatchModel fit(double[][] samples) {
    return DistributedFit.of(
        SharedSpark.context().parallelize(List.of(samples), 3), BatchSettings.DEFAULTS, false);
  }

  private static double[][] lowRank(BatchModel model, double[][] samples) {
    return Arrays.stream(samples).map(row -> model.split(row).lowRank()).toArray(double[][]::new);
  }

  private static double[][] rows(IndexedRowMatrix matrix) {
    return matrix.rows().toJavaRDD().collect().stream()
        .sorted(Comparator.comparingLong(IndexedRow::index))
        .map(row -> row.vector().toArray())
        .toArray(double[][]::new);
  }

  /** Drops every cached state after the 18th pass, as the death of all executors would. */
  private static final class Forgetful implements Blocks {
    private final Blocks blocks;
    private int passes;

    Forgetful(Blocks blocks) {
      this.blocks = blocks;
    }

    @Override
    public <S extends Sum<S>> S advance(Step<S> step) {
      if (passes++ == 18) {
        List<JavaRDD<?>> states =
            SharedSpark.context().getPersistentRDDs().values().stream()
                .filter(rdd -> "robust PCA states".equals(rdd.name()))
                .toList();
        assertThat(states).hasSize(2).anyMatch(JavaRDD::isCheckpointed);
        states.forEach(rdd -> rdd.unpersist(true));
      }
      return blocks.advance(step);
    }

    @Override
    public <S extends Sum<S>> S read(Step<S> step) {
      return blocks.read(step);
    }

    @Override
    public boolean tall() {
      return true;
    }

    @Override
    public void close() {
      blocks.close();
    }
  }
}
