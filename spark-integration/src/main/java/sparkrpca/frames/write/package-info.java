/** Writes a DataFrame's pictures as images or video. Read {@code FramesWriter} first. */
package sparkrpca.frames.write;
