/**
 * How right the masks are, and what each step adds. Read {@link sparkrpca.bench.masks.MaskAccuracy}
 * first.
 */
package sparkrpca.bench.masks;
