/** Finds the footage under the paths that a user gives, and names it. Read {@code Inputs} first. */
package sparkrpca.frames.inputs;
