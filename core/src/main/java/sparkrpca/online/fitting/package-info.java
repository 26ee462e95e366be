/**
 * The fit of one sample to a basis despite outliers, which the online methods share. Read {@code
 * RobustProjection} first.
 */
package sparkrpca.online.fitting;
