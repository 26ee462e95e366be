package sparkrpca.detection.online;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.batch.blocks.Samples;
import sparkrpca.detection.measures.Group;
import sparkrpca.detection.measures.Level;
import sparkrpca.detection.measures.Series;
import sparkrpca.methods.RowFit;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;

/**
 * The row score and the incidents of a table in memory, for rows as they come. While an incident is
 * young its rows are not learnt as ordinary, so a fault stays one; if it lasts, it becomes the new
 * normal. It is deterministic and belongs to one thread.
 */
@Internal
public final class IncidentTracker {
  private static final String KIND = "incident-tracker";

  /** The first rows make the first model and score 0; as many again pass before a flag. */
  private static final int OPENING_ROWS = 30;

  /** The rows for which an incident is young. */
  private static final int YOUNG_ROWS = 500;

  /** A spike may linger this long in the averages, so until then a row needs a fault of its own. */
  private static final int ECHO_ROWS = 50;

  /** The rows that the averages of the distance remember. The first raises the flags. */
  private static final int[] AVERAGED_ROWS = {3, 12, 48};

  /** The unit of scores. The running spread would make those of different days unlike. */
  private static final double SCORE_SPREAD = 0.3;

  /** The model is refreshed when the rows have grown by this share, within the two bounds. */
  private static final double REFRESH_SHARE = 0.03;

  private static final int LEAST_REFRESH_ROWS = 8;
  private static final int MOST_REFRESH_ROWS = 64;

  /** A cell is a spike from this score; a tracker's noise is less sure than a batch fit's. */
  private static final double SPIKE = 6;

  /** The share of cells that may be near misses, over the rows remembered. */
  private static final double MISS_RATE = 2e-4;

  private static final double MISS_MEMORY = 5000;

  private final int columns;
  private final List<Group> groups;
  private final List<double[]> opening = new ArrayList<>();
  private final RunningLevel lasting = new RunningLevel();
  private final RunningLevel own = new RunningLevel();

  /** For each group, its views. */
  private final RunningDistance[] distances;

  /** A fading count of the cells' near misses. */
  private double misses;

  private double[] averages = new double[AVERAGED_ROWS.length];
  private @Nullable PastViews views;
  private long incidents;
  private int sinceRefresh;

  /**
   * The rows since the distance last raised an alarm, up to one past the gap that ends an incident.
   */
  private int quiet = Level.GAP_ROWS + 1;

  /** The rows since the open incident began, up to the end of its youth. */
  private int age;

  /** The rows for which a flag would still belong to the last incident. */
  private int joinable;

  /** A tracker that has seen nothing, for rows of this length. */
  public IncidentTracker(int columns) {
    this(columns, null);
  }

  private IncidentTracker(int columns, @Nullable SavedState saved) {
    this.columns = columns;
    groups = Group.of(columns);
    distances = new RunningDistance[groups.size() * PastViews.COUNT];
    for (int d = 0; d < distances.length; d++) {
      int size = groups.get(d / PastViews.COUNT).size();
      distances[d] =
          saved == null
              ? new RunningDistance(size)
              : RunningDistance.restore(saved.getChild("distance" + d), size);
    }
  }

  /** Judges a row that a {@link sparkrpca.methods.RowTracker} has split, then learns from it. */
  public Alarm next(double[] row, RowFit cells) {
    Samples.check("a row", row, columns);
    if (!Series.hasValues(row)) {
      return Alarm.NONE;
    }
    if (views == null) {
      open(row);
      return Alarm.NONE;
    }
    double[][] parts = parts(views.next(row));
    double[] measured = new double[parts.length];
    double inOwnValues = 0;
    for (int d = 0; d < parts.length; d++) {
      measured[d] = distances[d].measure(parts[d]);
      inOwnValues += PastViews.VIEWS.get(d % PastViews.COUNT).ownRow() ? measured[d] : 0;
    }
    average(Math.log1p(Arrays.stream(measured).sum()));
    Alarm alarm = judge(own.level().excess(Math.log1p(inOwnValues)), spike(cells));

    boolean young = quiet <= Level.GAP_ROWS && age < YOUNG_ROWS;
    for (int d = 0; d < parts.length; d++) {
      distances[d].observe(parts[d]);
      if (!young) {
        distances[d].learn(parts[d], measured[d]);
      }
    }
    if (!young) {
      lasting.learn(averages[0]);
      own.learn(Math.log1p(inOwnValues));
    }
    refreshIfDue();
    return alarm;
  }

  private void open(double[] row) {
    opening.add(row.clone());
    if (opening.size() == OPENING_ROWS) {
      PastViews first = PastViews.of(opening.toArray(double[][]::new));
      for (double[] earlier : opening) {
        double[][] parts = parts(first.next(earlier));
        for (int d = 0; d < parts.length; d++) {
          distances[d].observe(parts[d]);
          distances[d].learn(parts[d], 0);
        }
      }
      Arrays.stream(distances).forEach(distance -> distance.refresh(0));
      opening.clear();
      views = first;
    }
  }

  /** What each of the distances measures. */
  private double[][] parts(double[][] seen) {
    double[][] parts = new double[distances.length][];
    for (int d = 0; d < parts.length; d++) {
      Group group = groups.get(d / PastViews.COUNT);
      parts[d] = Arrays.copyOfRange(seen[d % PastViews.COUNT], group.from(), group.to());
    }
    return parts;
  }

  private void average(double distance) {
    for (int k = 0; k < averages.length; k++) {
      averages[k] += (distance - averages[k]) / Math.min(AVERAGED_ROWS[k], lasting.count() + 1);
    }
  }

  /** The highest cell score over its limit, or 0 if near misses are too common to trust it. */
  private double spike(RowFit cells) {
    double ratio = 0;
    for (int j = 0; cells.warm() && j < cells.scores().length; j++) {
      double score = cells.scores()[j];
      misses += score > Level.NEAR * SPIKE && score <= SPIKE ? 1 : 0;
      ratio = Math.max(ratio, cells.sparse()[j] != 0 ? score / SPIKE : 0);
    }
    misses -= misses / MISS_MEMORY;
    double judged = columns * Math.min(lasting.count(), MISS_MEMORY);
    return misses <= Level.CHANCE_MISSES + MISS_RATE * judged ? ratio : 0;
  }

  private Alarm judge(double ownExcess, double spike) {
    Level level = lasting.level();
    if (lasting.count() == 0) {
      return Alarm.NONE;
    }
    boolean settled = lasting.count() >= OPENING_ROWS;
    boolean open = quiet <= Level.GAP_ROWS;
    double excess = level.excess(averages[0]);
    boolean raised = settled && excess > (open ? Level.HOLDING : Level.OPENING);
    boolean spiked = settled && spike > 1;
    quiet = raised ? 0 : Math.min(quiet + 1, Level.GAP_ROWS + 1);
    age = open ? Math.min(age + 1, YOUNG_ROWS) : 0;
    boolean takesPart = age > ECHO_ROWS || ownExcess > Math.min(Level.TAKING_PART, excess / 2);
    boolean flagged = spiked || (raised && takesPart);
    incidents += flagged && joinable == 0 ? 1 : 0;
    joinable = flagged || (raised && joinable > 0) ? Level.GAP_ROWS : Math.max(0, joinable - 1);
    double mean = Arrays.stream(averages).average().orElseThrow();
    double score = Level.score((mean - level.centre()) / SCORE_SPREAD);
    return new Alarm(score + (spiked ? Level.ofSpike(spike) : 0), flagged ? incidents : 0);
  }

  private void refreshIfDue() {
    double due = Math.max(LEAST_REFRESH_ROWS, REFRESH_SHARE * lasting.count());
    if (++sinceRefresh >= Math.min(due, MOST_REFRESH_ROWS)) {
      for (RunningDistance distance : distances) {
        distance.refresh(sinceRefresh);
      }
      sinceRefresh = 0;
    }
  }

  public SavedState save() {
    SavedState state =
        new SavedState(KIND)
            .put("columns", columns)
            .put("opening", opening.stream().flatMapToDouble(Arrays::stream).toArray());
    if (views == null) {
      return state;
    }
    SavedState model =
        new SavedState(KIND)
            .put("views", views.save())
            .put("lasting", lasting.save())
            .put("own", own.save())
            .put("misses", misses)
            .put("averages", averages)
            .put("incidents", incidents)
            .put("sinceRefresh", sinceRefresh)
            .put("quiet", quiet)
            .put("age", age)
            .put("joinable", joinable);
    for (int d = 0; d < distances.length; d++) {
      model.put("distance" + d, distances[d].save());
    }
    return state.put("model", model);
  }

  /** The tracker that {@link #save} described. */
  public static IncidentTracker restore(SavedState state) {
    int columns = state.expect(KIND).getInt("columns", 1, Limits.FEATURES);
    if (!state.has("model")) {
      double[] values = state.getDoubles("opening");
      if (values.length % columns != 0
          || values.length / columns >= OPENING_ROWS
          || Arrays.stream(values).anyMatch(Double::isInfinite)) {
        throw state.damaged("its opening rows do not have " + columns + " finite values each");
      }
      IncidentTracker tracker = new IncidentTracker(columns);
      for (int from = 0; from < values.length; from += columns) {
        tracker.opening.add(Arrays.copyOfRange(values, from, from + columns));
      }
      return tracker;
    }
    SavedState model = Finite.require(state.getChild("model"));
    PastViews views = PastViews.restore(model.getChild("views"), columns);
    IncidentTracker tracker = new IncidentTracker(columns, model);
    tracker.views = views;
    tracker.lasting.restore(model, "lasting");
    tracker.own.restore(model, "own");
    tracker.misses = model.getDouble("misses");
    tracker.averages = model.getDoubles("averages", AVERAGED_ROWS.length).clone();
    tracker.incidents = model.getLong("incidents");
    tracker.sinceRefresh = model.getInt("sinceRefresh", 0, MOST_REFRESH_ROWS);
    tracker.quiet = model.getInt("quiet", 0, Level.GAP_ROWS + 1);
    tracker.age = model.getInt("age", 0, YOUNG_ROWS);
    tracker.joinable = model.getInt("joinable", 0, Level.GAP_ROWS);
    return tracker;
  }
}
