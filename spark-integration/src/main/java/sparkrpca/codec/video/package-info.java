/** Reads video by frame number, and writes MP4. Read {@code VideoReader} first. */
package sparkrpca.codec.video;
