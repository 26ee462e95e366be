package sparkrpca.detection;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;

/** Scores rows against a reference. It may be shared between threads. */
@Internal
public final class RowScorer implements Serializable {
  private static final long serialVersionUID = 1;

  private final BatchModel model;
  private final Timing timing;

  private RowScorer(BatchModel model, Timing timing) {
    this.model = model;
    this.timing = timing;
  }

  static RowScorer fit(double[][] reference, Timing timing) {
    return new RowScorer(BatchModel.fit(reference, BatchSettings.DEFAULTS, true), timing);
  }

  public Timing timing() {
    return timing;
  }

  /** Scores consecutive rows, and joins the flagged ones into incidents. */
  public RowScores score(double[][] rows) {
    double[] scores = new double[rows.length];
    boolean[] flags = new boolean[rows.length];
    int[] incidentOf = new int[rows.length];
    List<Incident> incidents = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      double[] cells = model.split(rows[i]).scores();
      scores[i] = Arrays.stream(cells).max().orElse(0);
      flags[i] = scores[i] > model.threshold();
      if (flags[i]) {
        int worst = Arrays.stream(cells).boxed().toList().indexOf(scores[i]);
        incidentOf[i] = incidents.size() + 1;
        incidents.add(new Incident(incidentOf[i], i, i, scores[i], List.of(worst)));
      }
    }
    return new RowScores(scores, flags, incidentOf, incidents, model.threshold());
  }
}
