/**
 * Row scores and incidents from the past alone. Read {@link
 * sparkrpca.detection.online.IncidentTracker} first.
 */
package sparkrpca.detection.online;
