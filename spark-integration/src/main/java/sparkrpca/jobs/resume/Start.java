package sparkrpca.jobs.resume;

import sparkrpca.Internal;

/** How a job treats what is in its output folder. */
@Internal
public enum Start {
  /** It removes that, and does everything. */
  AFRESH,
  /** It keeps all that still holds, and refuses to drop the results of footage that has gone. */
  RESUME,
  /** It keeps all that still holds, and removes the rest. */
  RESUME_AND_OVERWRITE;

  public static Start of(boolean resume, boolean overwrite) {
    if (!resume) {
      return AFRESH;
    }
    return overwrite ? RESUME_AND_OVERWRITE : RESUME;
  }
}
