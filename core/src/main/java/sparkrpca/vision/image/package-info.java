/**
 * Planes, bit masks and their sizes, with no notion of a background. Read {@link
 * sparkrpca.vision.image.WorkingSize} first.
 */
package sparkrpca.vision.image;
