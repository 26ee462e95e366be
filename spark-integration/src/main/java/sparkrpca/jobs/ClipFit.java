package sparkrpca.jobs;

import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.TrackerSettings;
import sparkrpca.storage.Storage;
import sparkrpca.vision.SeparatorSettings;

final class ClipFit {
  static Subspace run(
      JavaSparkContext spark,
      Storage storage,
      Stretch whole,
      SeparatorSettings separator,
      TrackerSettings solver) {
    throw new UnsupportedOperationException("batch solvers are not wired in yet");
  }
}
