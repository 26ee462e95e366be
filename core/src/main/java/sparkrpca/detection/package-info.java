/**
 * Finds anomalies in tables: a score for each cell, a score for each row, and incidents. Read
 * {@link sparkrpca.detection.Detector} first.
 */
package sparkrpca.detection;
