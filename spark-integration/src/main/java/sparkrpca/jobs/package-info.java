/**
 * What the commands' jobs share, chiefly the layout of the output folder, and the scoring of masks.
 * Read {@code OutputFolder} first.
 */
package sparkrpca.jobs;
