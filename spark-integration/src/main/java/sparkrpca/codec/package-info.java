/**
 * Decoded pictures, and the use of FFmpeg that images and video share. Read {@code Image} first.
 */
package sparkrpca.codec;
