package sparkrpca.ml;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import sparkrpca.Limits;
import sparkrpca.batch.Solver;
import sparkrpca.ml.support.ParamFactory;

/** The Params of {@link RobustPCA} and its model. An output column named "" is left out. */
public interface RobustPCAParams extends Params {
  default Param<String> inputCol() {
    return ParamFactory.text(
        this, "inputCol", "the samples: Vectors or arrays, NaN or null if missing");
  }

  default Param<String> lowRankCol() {
    return ParamFactory.text(this, "lowRankCol", "the output of expected values, missing ones too");
  }

  default Param<String> sparseCol() {
    return ParamFactory.text(
        this, "sparseCol", "the output of outliers less their expected values");
  }

  default Param<String> coefficientsCol() {
    return ParamFactory.text(
        this, "coefficientsCol", "the output of coordinates in the model's basis");
  }

  default Param<String> scoreCol() {
    return ParamFactory.text(
        this, "scoreCol", "the output of a row's largest residual, in deviations");
  }

  default StringArrayParam inputCols() {
    return new StringArrayParam(this, "inputCols", "numeric columns to read in place of inputCol");
  }

  default Param<String> keyCol() {
    return ParamFactory.keyCol(this);
  }

  default Param<String> cellScoresCol() {
    return ParamFactory.text(
        this, "cellScoresCol", "the output of each value's residual, in deviations");
  }

  default Param<String> rowScoreCol() {
    return ParamFactory.text(
        this, "rowScoreCol", "the output of how unusual a row is as a whole; it needs standardize");
  }

  default Param<String> problemCol() {
    return ParamFactory.text(
        this, "problemCol", "with keyCol, the output of why a row has no answer");
  }

  default DoubleParam scoreThreshold() {
    return tuned("scoreThreshold", "the score above which a value is in the sparse part");
  }

  default Param<String> solver() {
    return ParamFactory.choice(this, "solver", "the batch method", Solver.labels());
  }

  default IntParam maxRank() {
    return ParamFactory.count(this, "maxRank", "the bound on the rank; 0 for 200", 0, Limits.RANK);
  }

  default BooleanParam standardize() {
    return ParamFactory.flag(
        this, "standardize", "whether each feature gets its own centre, noise level and tails");
  }

  default DoubleParam lowRankPenalty() {
    return tuned("lowRankPenalty", "lambda of irls and rairls");
  }

  default DoubleParam sparsePenalty() {
    return tuned("sparsePenalty", "mu of irls and rairls, and lambda of pcp");
  }

  default DoubleParam constraintPenalty() {
    return tuned("constraintPenalty", "the first mu of pcp");
  }

  default IntParam maxIter() {
    return ParamFactory.count(this, "maxIter", "the bound on the iterations", 1, Integer.MAX_VALUE);
  }

  default DoubleParam tol() {
    return ParamFactory.number(
        this, "tol", "the relative tolerance; 0 to stop at the noise level", 0, 1);
  }

  default LongParam seed() {
    return ParamFactory.seed(this);
  }

  default String getInputCol() {
    return getOrDefault(inputCol());
  }

  default String getLowRankCol() {
    return getOrDefault(lowRankCol());
  }

  default String getSparseCol() {
    return getOrDefault(sparseCol());
  }

  default String getCoefficientsCol() {
    return getOrDefault(coefficientsCol());
  }

  default String getScoreCol() {
    return getOrDefault(scoreCol());
  }

  default String[] getInputCols() {
    return getOrDefault(inputCols()).clone();
  }

  default String getKeyCol() {
    return getOrDefault(keyCol());
  }

  default String getCellScoresCol() {
    return getOrDefault(cellScoresCol());
  }

  default String getRowScoreCol() {
    return getOrDefault(rowScoreCol());
  }

  default String getProblemCol() {
    return getOrDefault(problemCol());
  }

  default double getScoreThreshold() {
    return (double) getOrDefault(scoreThreshold());
  }

  default String getSolver() {
    return getOrDefault(solver());
  }

  default int getMaxRank() {
    return (int) getOrDefault(maxRank());
  }

  default boolean getStandardize() {
    return (boolean) getOrDefault(standardize());
  }

  default double getLowRankPenalty() {
    return (double) getOrDefault(lowRankPenalty());
  }

  default double getSparsePenalty() {
    return (double) getOrDefault(sparsePenalty());
  }

  default double getConstraintPenalty() {
    return (double) getOrDefault(constraintPenalty());
  }

  default int getMaxIter() {
    return (int) getOrDefault(maxIter());
  }

  default double getTol() {
    return (double) getOrDefault(tol());
  }

  default long getSeed() {
    return (long) getOrDefault(seed());
  }

  private DoubleParam tuned(String name, String doc) {
    return ParamFactory.number(
        this, name, doc + "; 0 to choose it from the data", 0, Double.MAX_VALUE);
  }
}
