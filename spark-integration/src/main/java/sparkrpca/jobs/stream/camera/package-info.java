/**
 * The streaming job's work on one camera in a task, and what it hands to the driver. Read {@code
 * CameraProcessor} first.
 */
package sparkrpca.jobs.stream.camera;
