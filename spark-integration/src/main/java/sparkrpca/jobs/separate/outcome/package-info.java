/**
 * A finished archive job in words: its events file, report, summary and closing lines. Start with
 * {@link sparkrpca.jobs.separate.outcome.SeparateOutcome}.
 */
package sparkrpca.jobs.separate.outcome;
