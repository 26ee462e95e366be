/** The groups of flags that several commands share. Read {@code SparkOptions} first. */
package sparkrpca.cli.options;
