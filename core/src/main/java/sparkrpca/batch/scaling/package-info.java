/**
 * Puts features of different units on one scale of noise, and judges a row's values on it. Read
 * {@code Standardizer} first.
 */
package sparkrpca.batch.scaling;
