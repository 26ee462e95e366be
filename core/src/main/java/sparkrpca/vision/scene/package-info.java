/**
 * One view of one camera, followed frame by frame: align, fit, detect, learn. Read {@link
 * sparkrpca.vision.scene.Scene} first.
 */
package sparkrpca.vision.scene;
