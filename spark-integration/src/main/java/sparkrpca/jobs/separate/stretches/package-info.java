/**
 * The first stage of the archive job: separating stretches, and writing their pictures. Start with
 * {@link sparkrpca.jobs.separate.stretches.StretchStage}.
 */
package sparkrpca.jobs.separate.stretches;
