/**
 * Separates recorded video, using its future as well as its past. Read {@link
 * sparkrpca.vision.archive.ArchiveSeparator} first.
 */
package sparkrpca.vision.archive;
