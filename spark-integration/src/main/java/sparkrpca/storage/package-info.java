/**
 * Files on a local disk or any Hadoop file system, written whole or not at all. Read {@code
 * Storage} first.
 */
package sparkrpca.storage;
