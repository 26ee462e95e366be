/** Online reweighted least squares, the default online method. Read {@code OnlineIrls} first. */
package sparkrpca.online.irls;
