package sparkrpca.tables;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import sparkrpca.InputException;
import sparkrpca.batch.Split;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.JavaSerialized;

/** A Parquet file or folder. Rows are in the order of the files' names and then their own. */
final class ParquetTable implements Table {
  /** Columns that label the rows are told from this much of the table's start. */
  private static final int SAMPLED_CELLS = 50_000;

  private static final int LEAST_SAMPLED_ROWS = 20;

  private final SparkSession spark;
  private final Shape shape;
  private final JavaPairRDD<Row, Long> numbered;
  private final long rows;

  private record Shape(
      String path, StructType schema, int[] numeric, int[] carried, double[] sentinels)
      implements Serializable {
    double[] values(Tuple2<Row, Long> row) {
      double[] values = new double[numeric.length];
      for (int k = 0; k < values.length; k++) {
        Object cell = row._1().get(numeric[k]);
        values[k] = cell == null ? Double.NaN : ((Number) cell).doubleValue();
        for (double sentinel : sentinels) {
          double stored = cell instanceof Float ? (float) sentinel : sentinel;
          values[k] = values[k] == stored ? Double.NaN : values[k];
        }
        if (Double.isInfinite(values[k])) {
          throw new InputException(
              "column %s of %s is infinite in row %d; give a number, or null"
                  .formatted(
                      ColumnNames.quote(schema.fieldNames()[numeric[k]]), path, row._2() + 1));
        }
      }
      return values;
    }

    List<String> labels(Row row) {
      return IntStream.of(carried).mapToObj(j -> Objects.toString(row.get(j), "")).toList();
    }

    Row with(Row row, double[] values) {
      @Nullable Object[] cells = new Object[row.size()];
      Arrays.setAll(cells, row::get);
      for (int k = 0; k < values.length; k++) {
        cells[numeric[k]] = Double.isNaN(values[k]) ? null : values[k];
      }
      return RowFactory.create(cells);
    }

    StructType outputSchema() {
      StructField[] fields = schema.fields().clone();
      for (int j : numeric) {
        fields[j] =
            new StructField(fields[j].name(), DataTypes.DoubleType, true, fields[j].metadata());
      }
      return new StructType(fields);
    }
  }

  /** A row's two parts. A partition's last also holds its findings. */
  private static final class Parts implements Serializable {
    private static final long serialVersionUID = 1;

    final Row lowRank;
    final Row sparse;
    final @Nullable JavaSerialized<Findings> findings;

    Parts(Row lowRank, Row sparse, @Nullable JavaSerialized<Findings> findings) {
      this.lowRank = lowRank;
      this.sparse = sparse;
      this.findings = findings;
    }
  }

  ParquetTable(SparkSession spark, String path, TableOptions options) {
    this.spark = spark;
    Dataset<Row> table = read(spark, path);
    StructField[] fields = table.schema().fields();
    options.checkCarried(List.of(table.columns()));
    rows = table.count();
    // Spark packs files into partitions by size, so their order has to be asked for.
    numbered = table.sort("_metadata.file_path", "_metadata.row_index").javaRDD().zipWithIndex();
    List<Row> first =
        numbered.keys().take(Math.max(LEAST_SAMPLED_ROWS, SAMPLED_CELLS / fields.length));
    boolean[] measures = new boolean[fields.length];
    for (int j = 0; j < fields.length; j++) {
      measures[j] = !options.carry().contains(fields[j].name()) && measures(fields[j], j, first);
    }
    shape =
        new Shape(
            path,
            table.schema(),
            IntStream.range(0, fields.length).filter(j -> measures[j]).toArray(),
            IntStream.range(0, fields.length).filter(j -> !measures[j]).toArray(),
            options.sentinels());
  }

  private static Dataset<Row> read(SparkSession spark, String path) {
    try {
      return spark.read().parquet(Storage.forSpark(path).replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0"));
    } catch (Exception e) {
      throw new InputException(
          path
              + " cannot be read as Parquet; give one CSV or TSV file, or a whole Parquet file or folder",
          e);
    }
  }

  private static boolean measures(StructField field, int place, List<Row> first) {
    if (!(field.dataType() instanceof NumericType) || field.name().startsWith("__index_level_")) {
      return false;
    }
    RowLabels labels = new RowLabels();
    for (Row row : first) {
      if (row.get(place) instanceof Number value && !Double.isNaN(value.doubleValue())) {
        labels.add(value.doubleValue());
      }
    }
    return !labels.under(field.name(), place);
  }

  @Override
  public List<String> numericColumns() {
    return names(shape.numeric);
  }

  @Override
  public List<String> carriedColumns() {
    return names(shape.carried);
  }

  private List<String> names(int[] places) {
    String[] all = shape.schema.fieldNames();
    return IntStream.of(places).mapToObj(j -> all[j]).toList();
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public Map<String, Object> format() {
    return Map.of("type", "parquet");
  }

  @Override
  public List<String> notes() {
    return List.of();
  }

  @Override
  public boolean local() {
    return false;
  }

  @Override
  public double[][] head(int count) {
    return samples().take(count).toArray(double[][]::new);
  }

  @Override
  public JavaRDD<double[]> samples() {
    return numbered.map(shape::values);
  }

  @Override
  public String extension() {
    return ".parquet";
  }

  @Override
  public Findings split(RowSplitter splitter, String lowRankPath, String sparsePath) {
    Shape own = shape;
    long count = rows;
    JavaRDD<Parts> parts =
        (splitter.sequential() ? JavaPairRDD.fromJavaRDD(inOneTask()) : numbered)
            .mapPartitions(partition -> split(partition, own, splitter, count))
            .persist(StorageLevel.DISK_ONLY());
    try {
      write(parts.map(row -> row.lowRank), lowRankPath);
      write(parts.map(row -> row.sparse), sparsePath);
      return parts
          .filter(row -> row.findings != null)
          .map(row -> Objects.requireNonNull(row.findings))
          .reduce((a, b) -> new JavaSerialized<>(a.open().merge(b.open())))
          .open();
    } finally {
      parts.unpersist(false);
    }
  }

  /** Coalescing would chain the partitions in an order of its own choosing. */
  private JavaRDD<Tuple2<Row, Long>> inOneTask() {
    return numbered.mapToPair(Tuple2::swap).sortByKey(true, 1).map(Tuple2::swap);
  }

  private static Iterator<Parts> split(
      Iterator<Tuple2<Row, Long>> partition, Shape shape, RowSplitter splitter, long rows) {
    Findings findings = new Findings(rows, shape.numeric.length);
    return new Iterator<Parts>() {
      @Override
      public boolean hasNext() {
        return partition.hasNext();
      }

      @Override
      public Parts next() {
        Tuple2<Row, Long> row = partition.next();
        double[] values = shape.values(row);
        Split split = splitter.split(row._2() + 1, values);
        findings.add(row._2() + 1, values, split, () -> shape.labels(row._1()));
        if (!partition.hasNext()) {
          findings.finish(splitter);
        }
        return new Parts(
            shape.with(row._1(), split.lowRank()),
            shape.with(row._1(), split.sparse()),
            partition.hasNext() ? null : new JavaSerialized<>(findings));
      }
    };
  }

  private void write(JavaRDD<Row> part, String path) {
    spark.createDataFrame(part, shape.outputSchema()).write().parquet(Storage.forSpark(path));
  }
}
