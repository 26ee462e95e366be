/**
 * Follows a folder that cameras write to, and decides what each micro-batch takes. Read {@code
 * Watcher} first.
 */
package sparkrpca.frames.watch;
