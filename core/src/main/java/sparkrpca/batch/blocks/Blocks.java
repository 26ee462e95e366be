package sparkrpca.batch.blocks;

import java.io.Serializable;
import sparkrpca.Internal;

/**
 * A matrix as a solver sees it: blocks along its long side, each with a state of its own, to map
 * and reduce over. Whichever way the samples lie, a block's rows run along the long side.
 */
@Internal
public interface Blocks extends AutoCloseable {
  /** Whether the rows of the blocks are samples; if not, they are features. */
  boolean tall();

  /** Runs a step on every block, keeps the states that it returns, and gives its sum. */
  <S extends Sum<S>> S advance(Step<S> step);

  /** As {@link #advance}, for a step that leaves the states as they are. */
  <S extends Sum<S>> S read(Step<S> step);

  /** Releases the blocks and their states. */
  @Override
  void close();

  /** One pass's work on one block. It changes none of its inputs, so it may be run again. */
  interface Step<S> extends Serializable {
    /** The sum over no blocks. */
    S zero();

    /** Adds this block's share to the sum, and returns the block's next state. */
    BlockState apply(Block block, BlockState state, S sum, Workspace workspace);
  }

  /** What a pass gathers from the blocks. */
  interface Sum<S> extends Serializable {
    /** Adds another sum to this one, and returns this one. */
    S merge(S other);
  }
}
