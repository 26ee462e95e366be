package sparkrpca.jobs;

import java.util.LinkedHashMap;
import java.util.Map;
import sparkrpca.Internal;
import sparkrpca.vision.Region;
import sparkrpca.vision.SeparatorSettings;

/** A separator's settings as summary.json gives them. */
@Internal
public final class SettingsSummary {
  private SettingsSummary() {}

  /** A map to which a job adds its own settings. */
  public static Map<String, Object> of(SeparatorSettings settings) {
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("method", settings.tracker().method());
    summary.put("max_rank", settings.tracker().maxRank());
    summary.put("seed", settings.tracker().seed());
    summary.put("options", settings.tracker().options());
    summary.put("sensitivity", settings.sensitivity());
    summary.put("hold_frames", settings.holdFrames());
    summary.put("min_object_size", settings.minObjectSize());
    summary.put("working_size", settings.workingSize());
    summary.put("roi", !settings.region().equals(Region.EVERYWHERE));
    summary.put("scene_changes", settings.detectChanges());
    return summary;
  }
}
