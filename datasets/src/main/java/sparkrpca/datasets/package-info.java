/**
 * Data whose truth is known, for tests, benchmarks and the demo: simulations, a rendered street and
 * labelled video. Read {@code PlantedMatrix} first for matrices, and {@code RenderedScene} for
 * video.
 */
package sparkrpca.datasets;
