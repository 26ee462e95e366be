/** Turns the frames of one camera into masks. Read {@link sparkrpca.vision.Separator} first. */
package sparkrpca.vision;
