/**
 * Opens a table of any kind for a job, and a training table to match it. Start with {@link
 * sparkrpca.tables.input.InputTable}.
 */
package sparkrpca.tables.input;
