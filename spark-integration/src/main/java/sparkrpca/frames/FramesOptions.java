package sparkrpca.frames;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.Tuple2;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.shim.Portable;
import sparkrpca.storage.Storage;

/**
 * The reader options of the frames source.
 *
 * @param layout option {@code pixels}: {@code bgr} or {@code planes}
 * @param imageRate option {@code fps}: gives times to the frames of image folders
 * @param strict option {@code strict}: fail on an unreadable frame instead of skipping it
 */
@Internal
public record FramesOptions(
    List<String> paths, Image.Layout layout, double imageRate, boolean strict)
    implements Serializable {

  /** What a read takes, in a batch or a stream. */
  static final Set<String> NAMES =
      Set.of("pixels", "fps", "strict", "maxFramesPerTrigger", "settleSeconds");

  public static FramesOptions of(CaseInsensitiveStringMap options) {
    List<String> paths = new ArrayList<>();
    try {
      paths.addAll(
          List.of(
              new ObjectMapper().readValue(options.getOrDefault("paths", "[]"), String[].class)));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("the paths option is not a JSON list", e);
    }
    if (options.containsKey("path")) {
      paths.add(options.get("path"));
    }
    if (paths.isEmpty()) {
      throw new IllegalArgumentException("the source needs a path: load(\"...\")");
    }
    String pixels = options.getOrDefault("pixels", "bgr");
    if (!pixels.matches("(?i)bgr|planes")) {
      throw new IllegalArgumentException("pixels is '" + pixels + "'; it must be bgr or planes");
    }
    double rate = options.getDouble("fps", 0);
    if (options.containsKey("fps") && !(rate > 0 && Double.isFinite(rate))) {
      throw new IllegalArgumentException("fps is " + rate + "; it must be above 0");
    }
    return new FramesOptions(
        paths,
        pixels.equalsIgnoreCase("planes") ? Image.Layout.PLANES : Image.Layout.BGR,
        rate,
        options.getBoolean("strict", false));
  }

  /** The options as Spark's first source API hands them over. */
  public static CaseInsensitiveStringMap copy(
      scala.collection.immutable.Map<String, String> given) {
    Map<String, String> options = new HashMap<>();
    scala.collection.Iterator<Tuple2<String, String>> each = given.iterator();
    while (each.hasNext()) {
      Tuple2<String, String> option = each.next();
      options.put(option._1(), option._2());
    }
    return new CaseInsensitiveStringMap(options);
  }

  /** A sentence on the options that are not among these, if any. One with a dot is Hadoop's. */
  public static Optional<String> unknown(CaseInsensitiveStringMap options, Set<String> known) {
    List<String> strangers =
        options.asCaseSensitiveMap().keySet().stream()
            .filter(name -> !name.matches("(?i)paths?|.*\\..*|__.*"))
            .filter(name -> known.stream().noneMatch(name::equalsIgnoreCase))
            .sorted()
            .toList();
    return strangers.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "there is no option '%s'; the options are %s"
                .formatted(
                    String.join("' or '", strangers), String.join(", ", new TreeSet<>(known))));
  }

  /** Files with the session's Hadoop settings and, as for Spark's own sources, the reader's. */
  public static Storage storage(CaseInsensitiveStringMap options) {
    Configuration configuration = Portable.hadoopSettings(SparkSession.active());
    options
        .asCaseSensitiveMap()
        .forEach(
            (key, value) -> {
              if (value != null && !key.matches("(?i)paths?")) {
                configuration.set(key, value);
              }
            });
    return new Storage(configuration);
  }
}
