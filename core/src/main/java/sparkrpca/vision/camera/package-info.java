/**
 * One camera over time: which view it shows, and whether it moves. Read {@link
 * sparkrpca.vision.camera.CameraSeparator} first.
 */
package sparkrpca.vision.camera;
