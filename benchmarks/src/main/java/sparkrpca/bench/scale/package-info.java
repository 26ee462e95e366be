/**
 * Benchmarks that run real processes to see how cost grows with cores, length and cameras. Read
 * {@code ArchiveScale} first.
 */
package sparkrpca.bench.scale;
