/**
 * From evidence to whole objects, without their shadows and ghosts. Read {@link
 * sparkrpca.vision.masks.CleanUp} first.
 */
package sparkrpca.vision.masks;
