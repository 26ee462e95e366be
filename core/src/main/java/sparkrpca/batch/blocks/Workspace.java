package sparkrpca.batch.blocks;

import sparkrpca.Internal;

/** Room for a block's worth of values, which one thread reuses from block to block. */
@Internal
public final class Workspace {
  private double[][] columns = new double[0][];

  /** Columns of any content, as many as the block has and at least as long. */
  public double[][] like(Block block) {
    if (columns.length != block.width() || columns[0].length < block.rows()) {
      columns = new double[block.width()][block.rows()];
    }
    return columns;
  }
}
