/**
 * Frames as samples: their planes, their working size and the range that they use. Read {@link
 * sparkrpca.vision.image.WorkingSize} first.
 */
package sparkrpca.vision.image;
