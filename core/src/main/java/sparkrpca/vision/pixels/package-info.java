/**
 * Bit masks and planes of numbers, with no notion of a frame. Read {@link
 * sparkrpca.vision.pixels.BitMask} first.
 */
package sparkrpca.vision.pixels;
