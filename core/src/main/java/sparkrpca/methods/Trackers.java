package sparkrpca.methods;

import java.util.List;
import java.util.stream.Stream;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.compressive.Corpca;
import sparkrpca.online.ChangePointDetector;
import sparkrpca.online.Method;
import sparkrpca.online.Option;
import sparkrpca.online.RestartingTracker;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.burnin.Grasta;
import sparkrpca.online.burnin.IntervalPursuit;
import sparkrpca.online.burnin.Mwrpca;
import sparkrpca.online.burnin.Norst;
import sparkrpca.online.burnin.Omogmf;
import sparkrpca.online.burnin.Omwrpca;
import sparkrpca.online.irls.OnlineIrls;

/** The one list of online methods. Every entry point offers all of them by name. */
public final class Trackers {
  private static final List<Method> METHODS =
      List.of(
          OnlineIrls.METHOD,
          Omwrpca.METHOD,
          Omwrpca.STOC,
          Mwrpca.METHOD,
          IntervalPursuit.METHOD,
          Corpca.METHOD,
          Norst.METHOD,
          Grasta.METHOD,
          Omogmf.METHOD);

  /** Arrays of a sample's length that every method holds beside its basis. */
  private static final long LEAST_COLUMNS = 6;

  private Trackers() {}

  /** The names of the methods, the default first. */
  public static List<String> names() {
    return METHODS.stream().map(Method::name).toList();
  }

  /** A tracker that has seen nothing. */
  public static Tracker create(TrackerSettings settings, SampleShape shape) {
    Method method = check(settings);
    // A picture's needs are checked by the separator, with those of its masks.
    if (!shape.isPicture()) {
      long columns = LEAST_COLUMNS + Math.min(settings.maxRank(), shape.features());
      Limits.checkHeap(
          "tracking " + shape.features() + " features", Float.BYTES * columns * shape.features());
    }
    return method.factory().apply(settings, shape);
  }

  /**
   * A tracker that starts afresh at a change point; the {@code change...} options tune the test.
   */
  public static RestartingTracker createRestarting(TrackerSettings settings, SampleShape shape) {
    return new RestartingTracker(
        () -> create(settings, shape),
        shape,
        ChangePointDetector.Settings.forShape(shape).overriddenBy(settings));
  }

  /**
   * The shape of the samples behind rows of this length, which are shorter if they are compressive
   * measurements.
   */
  public static SampleShape shapeOf(TrackerSettings settings, int rowLength) {
    return SampleShape.vector(Corpca.FEATURES.whole(settings, rowLength));
  }

  /** Refuses an unknown method, an option that it lacks, or a value out of range. */
  @Internal
  public static Method check(TrackerSettings settings) {
    Method method =
        METHODS.stream()
            .filter(candidate -> candidate.name().equals(settings.method()))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "there is no online method '%s'; choose one of %s"
                            .formatted(settings.method(), String.join(", ", names()))));
    Option.check(
        Stream.concat(method.options().stream(), ChangePointDetector.OPTIONS.stream()).toList(),
        settings);
    return method;
  }
}
