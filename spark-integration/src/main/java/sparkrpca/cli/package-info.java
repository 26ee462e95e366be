/** The command line: each command reads its arguments and runs a job. Read {@code Main} first. */
package sparkrpca.cli;
