package sparkrpca.detection.online;

import sparkrpca.Internal;

/**
 * What an {@link IncidentTracker} makes of a row.
 *
 * @param score how unusual the row and those just before it are; 0 if that cannot be told
 * @param incident the number of the incident, from 1, if the row is flagged; else 0
 */
@Internal
public record Alarm(double score, long incident) {
  /** Of a row that cannot be judged. */
  public static final Alarm NONE = new Alarm(0, 0);
}
