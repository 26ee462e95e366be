/**
 * What lets an archive job go on where it stopped, or where its footage ended. Start with {@link
 * sparkrpca.jobs.resume.Ledger}.
 */
package sparkrpca.jobs.resume;
