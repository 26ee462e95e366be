/**
 * What the papers' experiments share: trials, checks, error curves and plots. Read {@code Run}
 * first.
 */
package sparkrpca.reproduce.support;
