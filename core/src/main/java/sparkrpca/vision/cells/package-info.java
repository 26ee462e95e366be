/**
 * What whole cells of a frame show: local light, and means that are far off. Read {@link
 * sparkrpca.vision.cells.Lighting} first.
 */
package sparkrpca.vision.cells;
