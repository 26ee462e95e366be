package sparkrpca.ml.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.BlockState;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Workspace;
import sparkrpca.shim.SparkInternals;
import sparkrpca.tasks.BroadcastValue;
import sparkrpca.tasks.JavaSerialized;

/**
 * Blocks in a cached RDD, with their states in a second one that each pass replaces. A pass sends
 * its step to the executors and brings back one sum for each partition; nothing is shuffled.
 *
 * <p>The states' lineage is cut every few passes by a local checkpoint, which dies with an
 * executor. So the driver keeps the steps, and when states are lost it replays them over the
 * blocks.
 */
final class SparkBlocks implements Blocks {
  private static final int PASSES_PER_CHECKPOINT = 16;
  private static final int MOST_REPLAYS = 3;

  /** Up to this many partitions' sums are added in order on the driver; more, in a tree. */
  private static final int DIRECT_SUMS = 32;

  private static final String REORDERED = "the rows came back in another order";

  private final JavaSparkContext spark;
  private final BlockCache cache;
  private final boolean tall;
  private final List<BroadcastValue<? extends Step<?>>> history = new ArrayList<>();
  private @Nullable JavaRDD<Outcome> states;
  private @Nullable JavaRDD<Outcome> checkpoint;

  /** A block's state after a pass. A partition's last one also holds the pass's sum. */
  private static final class Outcome implements Serializable {
    private static final long serialVersionUID = 1;

    final int fingerprint;
    final BlockState state;
    final @Nullable JavaSerialized<?> sum;

    Outcome(Block block, BlockState state, @Nullable JavaSerialized<?> sum) {
      fingerprint = block.fingerprint();
      this.state = state;
      this.sum = sum;
    }
  }

  SparkBlocks(BlockCache cache, boolean tall) {
    spark = JavaSparkContext.fromSparkContext(cache.blocks().context());
    this.cache = cache;
    this.tall = tall;
  }

  @Override
  public boolean tall() {
    return tall;
  }

  @Override
  public <S extends Sum<S>> S advance(Step<S> step) {
    BroadcastValue<Step<S>> shared = new BroadcastValue<>(spark, step);
    S sum = surviving(() -> keep(pass(shared), step));
    history.add(shared);
    return sum;
  }

  @Override
  public <S extends Sum<S>> S read(Step<S> step) {
    BroadcastValue<Step<S>> shared = new BroadcastValue<>(spark, step);
    try {
      return surviving(() -> total(pass(shared), step));
    } finally {
      shared.release();
    }
  }

  @Override
  public void close() {
    dropStates();
    cache.release();
    history.forEach(BroadcastValue::release);
  }

  private <S extends Sum<S>> S keep(JavaRDD<Outcome> next, Step<S> step) {
    next.setName("robust PCA states").persist(StorageLevel.MEMORY_AND_DISK());
    boolean cut = (history.size() + 1) % PASSES_PER_CHECKPOINT == 0;
    if (cut) {
      next.rdd().localCheckpoint();
    }
    try {
      S sum = total(next, step);
      if (cut) {
        dropStates();
        checkpoint = next;
      } else if (states != null && states != checkpoint) {
        states.unpersist(false);
      }
      states = next;
      return sum;
    } finally {
      if (states != next) {
        next.unpersist(false);
      }
    }
  }

  private <S> S surviving(Supplier<S> job) {
    for (int replays = 0; ; replays++) {
      try {
        return job.get();
      } catch (Exception e) {
        String message = String.valueOf(e.getMessage());
        boolean lost =
            message.contains(SparkInternals.LOST_CHECKPOINT) || message.contains(REORDERED);
        if (!(e instanceof SparkException) || !lost || replays == MOST_REPLAYS) {
          throw e;
        }
        dropStates();
      }
    }
  }

  private void dropStates() {
    if (states != null && states != checkpoint) {
      states.unpersist(false);
    }
    if (checkpoint != null) {
      checkpoint.unpersist(false);
    }
    states = null;
    checkpoint = null;
  }

  private <S extends Sum<S>> JavaRDD<Outcome> pass(BroadcastValue<Step<S>> step) {
    if (states != null) {
      return cache
          .blocks()
          .zipPartitions(states, (own, earlier) -> new Pass<>(own, earlier, List.of(), step.get()));
    }
    List<BroadcastValue<? extends Step<?>>> replay = List.copyOf(history);
    return cache.blocks().mapPartitions(own -> new Pass<>(own, null, replay, step.get()));
  }

  @SuppressWarnings("unchecked") // The pass was made with this step.
  private static <S extends Sum<S>> S total(JavaRDD<Outcome> outcomes, Step<S> step) {
    JavaRDD<JavaSerialized<S>> sums =
        outcomes
            .filter(outcome -> outcome.sum != null)
            .map(outcome -> (JavaSerialized<S>) outcome.sum);
    if (sums.getNumPartitions() <= DIRECT_SUMS) {
      return sums.collect().stream().map(JavaSerialized::open).reduce(step.zero(), Sum::merge);
    }
    return sums.treeReduce((a, b) -> new JavaSerialized<>(a.open().merge(b.open()))).open();
  }

  /** One partition's pass, a block at a time, so that neither RDD has to fit in memory. */
  private static final class Pass<S extends Sum<S>> implements Iterator<Outcome> {
    private final Iterator<Block> blocks;
    private final @Nullable Iterator<Outcome> earlier;
    private final List<BroadcastValue<? extends Step<?>>> replay;
    private final Step<S> step;
    private final S sum;
    private final Workspace workspace = new Workspace();

    Pass(
        Iterator<Block> blocks,
        @Nullable Iterator<Outcome> earlier,
        List<BroadcastValue<? extends Step<?>>> replay,
        Step<S> step) {
      this.blocks = blocks;
      this.earlier = earlier;
      this.replay = replay;
      this.step = step;
      sum = step.zero();
    }

    @Override
    public boolean hasNext() {
      // Spark releases a cached partition once it has been read to its end.
      if (!blocks.hasNext() && earlier != null && earlier.hasNext()) {
        throw new IllegalStateException(REORDERED);
      }
      return blocks.hasNext();
    }

    @Override
    public Outcome next() {
      Block block = blocks.next();
      BlockState state = step.apply(block, stateOf(block), sum, workspace);
      return new Outcome(block, state, blocks.hasNext() ? null : new JavaSerialized<>(sum));
    }

    private BlockState stateOf(Block block) {
      if (earlier == null) {
        BlockState state = BlockState.START;
        for (BroadcastValue<? extends Step<?>> past : replay) {
          state = again(past.get(), block, state);
        }
        return state;
      }
      // A lost partition that is computed again from a shuffle need not keep its order.
      Outcome last = earlier.hasNext() ? earlier.next() : null;
      if (last == null || last.fingerprint != block.fingerprint()) {
        throw new IllegalStateException(REORDERED);
      }
      return last.state;
    }

    private <T> BlockState again(Step<T> past, Block block, BlockState state) {
      return past.apply(block, state, past.zero(), workspace);
    }
  }
}
