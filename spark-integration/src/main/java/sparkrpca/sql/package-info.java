/** The commands' results as DataFrames. Read {@code SeparatedVideo} first. */
package sparkrpca.sql;
