/**
 * A matrix as blocks that a solver maps and reduces over, so that one solver serves arrays and
 * RDDs. Read {@code Blocks} first.
 */
package sparkrpca.batch.blocks;
