/**
 * Tells the views of a camera apart (day, infrared, lights off, another preset) and remembers them.
 * Read {@link sparkrpca.vision.views.Likeness} first.
 */
package sparkrpca.vision.views;
