/**
 * How much each pixel differs from its background, beyond what light and noise explain. Read {@link
 * sparkrpca.vision.evidence.Evidence} first.
 */
package sparkrpca.vision.evidence;
