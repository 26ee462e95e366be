/**
 * What all online methods have in common: the interface, its settings, and restarts at change
 * points. Read {@code Tracker} first.
 */
package sparkrpca.online;
