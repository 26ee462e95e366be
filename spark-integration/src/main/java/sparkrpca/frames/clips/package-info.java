/** Opens footage so that tasks can read any range of its frames. Read {@code Clip} first. */
package sparkrpca.frames.clips;
