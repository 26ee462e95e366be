/**
 * What the stages share: Params, checks of columns, and their work in tasks. Read {@code Outputs}
 * first.
 */
package sparkrpca.ml.support;
