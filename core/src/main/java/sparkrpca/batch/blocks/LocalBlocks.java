package sparkrpca.batch.blocks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Blocks in memory. Sums are merged in a fixed order, so the thread count changes no bit. */
final class LocalBlocks implements Blocks {
  /** Runs of blocks that are summed apart; also the most threads that can help. */
  private static final int GROUPS = 64;

  private final boolean tall;
  private final Block[] blocks;
  private final BlockState[] states;
  private final Workers workers;
  private final Workspace[] workspaces;

  LocalBlocks(boolean tall, int count, IntFunction<Block> maker, Workers workers) {
    this.tall = tall;
    this.workers = workers;
    blocks = new Block[count];
    workers.forEach(count, (worker, b) -> blocks[b] = maker.apply(b));
    states = new BlockState[count];
    Arrays.fill(states, BlockState.START);
    workspaces = new Workspace[workers.threads()];
    Arrays.setAll(workspaces, worker -> new Workspace());
  }

  @Override
  public boolean tall() {
    return tall;
  }

  @Override
  public <S extends Sum<S>> S advance(Step<S> step) {
    int groups = Math.min(GROUPS, blocks.length);
    List<S> sums = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      sums.add(step.zero());
    }
    workers.forEach(
        groups,
        (worker, group) -> {
          for (int b = group; b < blocks.length; b += groups) {
            states[b] = step.apply(blocks[b], states[b], sums.get(group), workspaces[worker]);
          }
        });
    return sums.stream().reduce(Sum::merge).orElseThrow();
  }

  @Override
  public <S extends Sum<S>> S read(Step<S> step) {
    return advance(step);
  }

  @Override
  public void close() {}
}
