/** Reads and writes image files. Read {@code ImageDecoder} first. */
package sparkrpca.codec.image;
