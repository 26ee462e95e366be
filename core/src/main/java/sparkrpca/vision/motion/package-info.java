/**
 * How a camera pans, turns and zooms, and what lies behind a frame while it does. Read {@link
 * sparkrpca.vision.motion.CameraPath} first.
 */
package sparkrpca.vision.motion;
