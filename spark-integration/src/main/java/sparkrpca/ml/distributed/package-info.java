/** Runs the batch solvers on an RDD. Read {@code DistributedFit} first. */
package sparkrpca.ml.distributed;
