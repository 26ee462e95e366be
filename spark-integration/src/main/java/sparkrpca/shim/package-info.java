/**
 * What differs between the supported Sparks, and every use of Spark's private APIs. One jar serves
 * them all, so the other packages call only what links alike on each. Read {@code Sparks} first.
 */
package sparkrpca.shim;
