package sparkrpca.tables.parquet;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import sparkrpca.InputException;
import sparkrpca.storage.Storage;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Table;
import sparkrpca.tables.Verdict;
import sparkrpca.tables.Verdicts;

/**
 * Writes a table's results as Parquet, in its order of rows. A task takes a run of rows, and puts
 * their verdicts and carried cells in place by their numbers, so nothing is sorted and the table's
 * values do not travel.
 *
 * @param numeric the places of the numeric columns in the schema
 * @param carried the places of the others
 */
record ParquetOutputs(StructType schema, int[] numeric, int[] carried) implements Serializable {
  /** What a task may hold, by the estimates below. */
  static final long TASK_BYTES = 96 << 20;

  private static final int BYTES_PER_ROW = 200;
  private static final int BYTES_PER_VALUE = 2 * Double.BYTES;
  private static final int BYTES_PER_LABEL = 100;

  /** Equal runs of rows. */
  private static final class ByRow extends Partitioner {
    private static final long serialVersionUID = 1;

    private final long rowsEach;
    private final int partitions;

    ByRow(long rows, long rowsEach) {
      this.rowsEach = rowsEach;
      partitions = Math.toIntExact(1 + (rows - 1) / rowsEach);
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object index) {
      return (int) ((Long) index / rowsEach);
    }

    /** A partition's values, in the order of their rows. */
    <T> Iterator<T> placed(Iterator<Tuple2<Long, T>> run) {
      List<T> placed = new ArrayList<>();
      int count = 0;
      for (; run.hasNext(); count++) {
        Tuple2<Long, T> one = run.next();
        int place = (int) (one._1() % rowsEach);
        if (place >= placed.size()) {
          placed.addAll(Collections.nCopies(place + 1 - placed.size(), one._2()));
        }
        placed.set(place, one._2());
      }
      if (count != placed.size()) {
        throw new InputException("the table changed while it was read");
      }
      return placed.iterator();
    }

    <T> JavaRDD<T> gather(JavaPairRDD<Long, T> byIndex) {
      return byIndex.partitionBy(this).mapPartitions(this::placed);
    }
  }

  /** Writes the results for so many rows, each of which comes with its place from 0. */
  void write(
      SparkSession spark,
      JavaPairRDD<Row, Long> numbered,
      long rows,
      long taskBytes,
      Verdicts verdicts,
      Table.Outputs outputs) {
    long rowBytes =
        BYTES_PER_ROW
            + (long) BYTES_PER_VALUE * numeric.length
            + (long) BYTES_PER_LABEL * carried.length;
    ByRow byRow = new ByRow(rows, Math.max(1, taskBytes / rowBytes));
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    JavaPairRDD<Row, Verdict> judged =
        byRow
            .gather(numbered.mapToPair(row -> new Tuple2<>(row._2(), labels(row._1()))))
            .zip(byRow.gather(verdicts.distributed(context).keyBy(verdict -> verdict.row() - 1)));
    StructType parts = partSchema();
    write(spark, judged.map(row -> part(row._1(), row._2().lowRank())), parts, outputs.lowRank());
    write(spark, judged.map(row -> part(row._1(), row._2().sparse())), parts, outputs.sparse());
    write(spark, judged.map(row -> scores(row._1(), row._2())), scoresSchema(), outputs.scores());
  }

  private static void write(SparkSession spark, JavaRDD<Row> rows, StructType type, String path) {
    spark.createDataFrame(rows, type).write().parquet(Storage.forSpark(path));
  }

  private Row labels(Row row) {
    return RowFactory.create(IntStream.of(carried).mapToObj(row::get).toArray());
  }

  private Row part(Row labels, double[] values) {
    @Nullable Object[] cells = new Object[schema.size()];
    for (int k = 0; k < carried.length; k++) {
      cells[carried[k]] = labels.get(k);
    }
    for (int k = 0; k < values.length; k++) {
      cells[numeric[k]] = Double.isNaN(values[k]) ? null : values[k];
    }
    return RowFactory.create(cells);
  }

  private StructType partSchema() {
    StructField[] fields = schema.fields().clone();
    for (int j : numeric) {
      fields[j] =
          new StructField(fields[j].name(), DataTypes.DoubleType, true, fields[j].metadata());
    }
    return new StructType(fields);
  }

  private static Row scores(Row labels, Verdict verdict) {
    List<@Nullable Object> cells = new ArrayList<>();
    cells.add(verdict.row());
    cells.add(Double.isNaN(verdict.score()) ? null : verdict.score());
    cells.add(verdict.flagged() ? 1 : 0);
    cells.add(verdict.incident() == 0 ? null : verdict.incident());
    IntStream.range(0, labels.size()).forEach(k -> cells.add(labels.get(k)));
    return RowFactory.create(cells.toArray());
  }

  private StructType scoresSchema() {
    StructField[] fields = schema.fields();
    List<String> names =
        ColumnNames.beside(
            Table.SCORE_COLUMNS, IntStream.of(carried).mapToObj(j -> fields[j].name()).toList());
    StructType scores =
        new StructType()
            .add(names.get(0), DataTypes.LongType, false)
            .add(names.get(1), DataTypes.DoubleType)
            .add(names.get(2), DataTypes.IntegerType, false)
            .add(names.get(3), DataTypes.IntegerType);
    for (int j : carried) {
      scores = scores.add(names.get(scores.size()), fields[j].dataType());
    }
    return scores;
  }
}
