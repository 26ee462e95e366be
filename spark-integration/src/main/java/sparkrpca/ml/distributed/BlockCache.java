package sparkrpca.ml.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction1;
import sparkrpca.batch.blocks.Block;

/**
 * A matrix's blocks, kept in the executors' memory if they fit there, and else on their disks.
 *
 * <p>Spark's own spilling suits repeated passes badly. Each partition that it reads back takes the
 * place of the one that is needed next, so all are read from disk anyway, and all stay in the heap
 * long enough to burden the garbage collector.
 *
 * @param blocks the blocks, as read from the cache
 * @param stored what the cache holds
 */
record BlockCache(JavaRDD<Block> blocks, JavaRDD<?> stored) {
  private static final String NAME = "robust PCA blocks";

  /** Spark sets this much of a heap aside before it shares out the rest. */
  private static final long RESERVED_BYTES = 300 << 20;

  /** The rest of Spark's memory is left to the blocks' states. */
  private static final double BLOCKS_SHARE = 0.8;

  /** Judges the size from the first partitions, one for each core. They are cached meanwhile. */
  static BlockCache of(JavaRDD<Block> blocks) {
    blocks.setName(NAME).persist(StorageLevel.MEMORY_AND_DISK());
    boolean fits = false;
    try {
      fits = fitsInMemory(blocks);
    } finally {
      if (!fits) {
        blocks.unpersist(false);
      }
    }
    return fits ? new BlockCache(blocks, blocks) : onDisk(blocks);
  }

  /** Stores each block as an array of its place and width, and then its columns. */
  static BlockCache onDisk(JavaRDD<Block> blocks) {
    JavaRDD<double[]> arrays =
        blocks.flatMap(
            block ->
                Stream.concat(
                        Stream.of(new double[] {(double) block.first, block.width()}),
                        Arrays.stream(block.columns))
                    .iterator());
    // Spark copies arrays in bulk, with Kryo, if it is told their type, which Java's API never
    // does.
    JavaRDD<double[]> stored =
        arrays
            .rdd()
            .map(new Same(), ClassTag$.MODULE$.<double[]>apply(double[].class))
            .toJavaRDD()
            .setName(NAME)
            .persist(StorageLevel.DISK_ONLY());
    return new BlockCache(stored.mapPartitions(Joined::new), stored);
  }

  void release() {
    stored.unpersist(false);
  }

  private static boolean fitsInMemory(JavaRDD<Block> blocks) {
    int cores = blocks.context().defaultParallelism();
    int partitions = blocks.getNumPartitions();
    if (partitions <= cores) {
      return true;
    }
    double bytes = 0;
    Map<String, Long> heaps = new HashMap<>();
    for (List<Tuple2<String, long[]>> task :
        blocks
            .mapPartitions(BlockCache::weigh)
            .collectPartitions(IntStream.range(0, cores).toArray())) {
      bytes += (double) task.get(0)._2()[0] * partitions / cores;
      heaps.put(task.get(0)._1(), task.get(0)._2()[1]);
    }
    double managed = blocks.context().getConf().getDouble("spark.memory.fraction", 0.6);
    long room = heaps.values().stream().mapToLong(heap -> heap - RESERVED_BYTES).sum();
    return bytes <= BLOCKS_SHARE * managed * room;
  }

  /** The executor's name, with the bytes of these blocks and of its heap. */
  private static Iterator<Tuple2<String, long[]>> weigh(Iterator<Block> blocks) {
    long bytes = 0;
    while (blocks.hasNext()) {
      Block block = blocks.next();
      bytes += (long) Double.BYTES * block.rows() * block.width();
    }
    long[] sizes = {bytes, Runtime.getRuntime().maxMemory()};
    return List.of(new Tuple2<>(SparkEnv.get().executorId(), sizes)).iterator();
  }

  private static final class Same extends AbstractFunction1<double[], double[]>
      implements Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public double[] apply(double[] array) {
      return array;
    }
  }

  private record Joined(Iterator<double[]> arrays) implements Iterator<Block> {
    @Override
    public boolean hasNext() {
      return arrays.hasNext();
    }

    @Override
    public Block next() {
      double[] head = arrays.next();
      double[][] columns = new double[(int) head[1]][];
      Arrays.setAll(columns, j -> arrays.next());
      return new Block((long) head[0], columns);
    }
  }
}
