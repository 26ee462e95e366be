/**
 * Reads what recorders write into paths: when a file was recorded, and by which camera. It opens no
 * file. Start with {@link sparkrpca.frames.layouts.CameraGroups}.
 */
package sparkrpca.frames.layouts;
