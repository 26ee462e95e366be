/**
 * What tasks keep of a stream for its report, in a size that does not grow with its frames. Read
 * {@link sparkrpca.report.digest.StreamDigest} first.
 */
package sparkrpca.report.digest;
