package sparkrpca.ml.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Samples;
import sparkrpca.batch.scaling.RowDraw;
import sparkrpca.detection.FittedRows;
import sparkrpca.detection.RowScorer;

/**
 * Fits an RDD of samples. Many samples are packed into blocks where they lie. A few long ones, such
 * as frames, are cut into runs of features and shuffled once, so that what travels in each pass is
 * always on the short side.
 */
@Internal
public final class DistributedFit {
  /** Samples this long are cached while they are counted: the count may well read them all. */
  private static final int LONG_SAMPLE = 4096;

  /** The shuffle makes partitions of at most about this many values. */
  private static final long PARTITION_VALUES = 1 << 24;

  private DistributedFit() {}

  /** The model of samples of equal length, whatever their order. NaN is a missing value. */
  public static BatchModel of(
      JavaRDD<double[]> samples, BatchSettings settings, boolean standardize) {
    return fit(samples, standardize, blocks -> BatchModel.fit(blocks, settings, standardize));
  }

  /** The same, and if it is standardised, a row score. */
  public static FittedRows ofRows(
      JavaRDD<double[]> samples, BatchSettings settings, boolean standardize) {
    return fit(
        samples,
        standardize,
        blocks ->
            new FittedRows(
                BatchModel.fit(blocks, settings, standardize),
                standardize
                    ? RowScorer.fitUnordered(RowDraw.from(blocks, settings.seed()).rows())
                    : null));
  }

  private static <M> M fit(
      JavaRDD<double[]> samples, boolean standardize, Function<Blocks, M> fit) {
    List<int[]> opening = samples.mapPartitions(DistributedFit::opening).take(1);
    if (opening.isEmpty()) {
      throw new InputException("there are no samples to fit");
    }
    int features = opening.get(0)[0];
    Limits.checkFeatures(features);
    JavaRDD<double[]> checked =
        samples.map(
            sample -> {
              Samples.check("a sample", sample, features);
              return sample;
            });
    if (features > LONG_SAMPLE && !standardize) {
      checked.setName("robust PCA samples").persist(StorageLevel.MEMORY_AND_DISK());
    }
    try {
      long count =
          standardize || opening.get(0)[1] == features ? features : countUpTo(checked, features);
      boolean tall = count >= features;
      JavaRDD<Block> blocks =
          tall ? packed(checked, features) : cut(checked, features, (int) count);
      try (SparkBlocks cached = new SparkBlocks(BlockCache.of(blocks), tall)) {
        return fit.apply(cached);
      }
    } catch (Exception e) {
      if (refusal(e).isPresent()) {
        nameFaultySample(samples, features);
      }
      throw e;
    } finally {
      checked.unpersist(false);
    }
  }

  /** The first sample's length, and unless it is long, a count of the samples up to that. */
  private static Iterator<int[]> opening(Iterator<double[]> samples) {
    if (!samples.hasNext()) {
      return Collections.emptyIterator();
    }
    int features = samples.next().length;
    int count = 1;
    for (; count < features && features <= LONG_SAMPLE && samples.hasNext(); samples.next()) {
      count++;
    }
    return List.of(new int[] {features, count}).iterator();
  }

  /** The number of samples if it is under the bound. It reads at most that many of a partition. */
  private static long countUpTo(JavaRDD<double[]> samples, int bound) {
    return samples
        .mapPartitions(
            own -> {
              long count = 0;
              for (; count < bound && own.hasNext(); own.next()) {
                count++;
              }
              return List.of(count).iterator();
            })
        .reduce(Long::sum);
  }

  private static JavaRDD<Block> packed(JavaRDD<double[]> samples, int features) {
    return samples.mapPartitions(
        own ->
            new Iterator<Block>() {
              private final double[][] rows = new double[Block.rowsFor(features)][];

              @Override
              public boolean hasNext() {
                return own.hasNext();
              }

              @Override
              public Block next() {
                int count = 0;
                while (count < rows.length && own.hasNext()) {
                  rows[count++] = own.next();
                }
                // Places along the long side matter only where it is the features'.
                return Block.ofRows(0, rows, count);
              }
            });
  }

  /** A run of one sample, with what puts it in the same column of every block. */
  private static final class FeatureRun implements Serializable {
    private static final long serialVersionUID = 1;
    static final Comparator<FeatureRun> ORDER =
        Comparator.<FeatureRun>comparingDouble(run -> run.key).thenComparingLong(run -> run.id);

    final double key;
    final long id;
    final double[] values;

    FeatureRun(double key, long id, double[] values) {
      this.key = key;
      this.id = id;
      this.values = values;
    }
  }

  private static JavaRDD<Block> cut(JavaRDD<double[]> samples, int features, int count) {
    int size = Block.rowsFor(count);
    int blocks = (features + size - 1) / size;
    long wanted =
        Math.max(
            samples.context().defaultParallelism(), (long) features * count / PARTITION_VALUES);
    return samples
        .zipWithUniqueId()
        .flatMapToPair(
            numbered -> {
              double[] sample = numbered._1();
              double key = Samples.sortKey(sample);
              return IntStream.range(0, blocks)
                  .mapToObj(
                      b -> {
                        int end = Math.min(features, (b + 1) * size);
                        double[] values = Arrays.copyOfRange(sample, b * size, end);
                        return new Tuple2<>(b, new FeatureRun(key, numbered._2(), values));
                      })
                  .iterator();
            })
        .repartitionAndSortWithinPartitions(new HashPartitioner((int) Math.min(blocks, wanted)))
        .mapPartitions(
            sorted ->
                new Iterator<Block>() {
                  @Override
                  public boolean hasNext() {
                    return sorted.hasNext();
                  }

                  @Override
                  public Block next() {
                    return assemble(sorted, count, size);
                  }
                });
  }

  /** Takes the next block's runs, one of each sample. */
  private static Block assemble(Iterator<Tuple2<Integer, FeatureRun>> sorted, int count, int size) {
    List<Tuple2<Integer, FeatureRun>> parts = new ArrayList<>();
    while (parts.size() < count && sorted.hasNext()) {
      parts.add(sorted.next());
    }
    int block = parts.get(0)._1();
    if (parts.size() < count || parts.get(count - 1)._1() != block) {
      throw new IllegalStateException("the samples changed while they were read; cache them first");
    }
    return new Block(
        (long) block * size,
        parts.stream()
            .map(Tuple2::_2)
            .sorted(FeatureRun.ORDER)
            .map(part -> part.values)
            .toArray(double[][]::new));
  }

  /** A task knows a sample's place in its partition only, so the numbering waits for a fault. */
  private static void nameFaultySample(JavaRDD<double[]> samples, int features) {
    try {
      samples
          .zipWithIndex()
          .foreach(pair -> Samples.check("sample " + pair._2(), pair._1(), features));
    } catch (Exception e) {
      throw refusal(e).orElseThrow(() -> new IllegalStateException(e));
    }
  }

  private static Optional<InputException> refusal(Throwable failure) {
    return Optional.ofNullable(ExceptionUtils.throwableOfType(failure, InputException.class));
  }
}
