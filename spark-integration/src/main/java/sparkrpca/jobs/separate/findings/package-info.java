/**
 * What the archive job makes of its stretches' results: events, tracks, overlays and the report's
 * pictures. Start with {@link sparkrpca.jobs.separate.findings.EventTask}.
 */
package sparkrpca.jobs.separate.findings;
