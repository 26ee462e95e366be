package sparkrpca.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.SharedSpark;
import sparkrpca.compressive.MeasurementOperator;
import sparkrpca.datasets.LetterSimulation.Sample;
import sparkrpca.datasets.PriorSimulation;

class CompressiveSamplerTest {
  private static Dataset<Row> table(List<float[]> samples) {
    List<Row> rows = new ArrayList<>();
    for (float[] sample : samples) {
      rows.add(RowFactory.create((long) rows.size(), sample == null ? null : vector(sample)));
    }
    StructType schema =
        new StructType().add("time", "long").add("features", SQLDataTypes.VectorType());
    return SharedSpark.session().createDataFrame(rows, schema);
  }

  private static Vector vector(float[] values) {
    return Vectors.dense(IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray());
  }

  @Test
  void aSavedSamplerMeasuresAsItsOperatorDoesAndPassesNullOn(@TempDir Path folder)
      throws Exception {
    String path = folder.resolve("sampler").toString();
    new CompressiveSampler().setRate(0.4).setOperator("gaussian").setSeed(9).save(path);
    float[] sample = {1, 2, 3, 4, 5};

    List<Row> rows =
        CompressiveSampler.load(path)
            .transform(table(Stream.of(sample, null).toList()))
            .collectAsList();

    assertThat(rows.get(0).<Vector>getAs("measurements"))
        .isEqualTo(vector(MeasurementOperator.of("gaussian", 5, 0.4, 9).measure(sample)));
    assertThat(rows.get(1).<Vector>getAs("measurements")).isNull();
  }

  @Test
  void itsOutputIsSeparatedFromOptionsAlone() {
    List<Sample> samples = Stream.generate(new PriorSimulation(1, 20)::next).limit(700).toList();
    Dataset<Row> measured =
        new CompressiveSampler()
            .setRate(0.4)
            .transform(table(samples.stream().map(Sample::observed).toList()))
            .drop("features");

    List<Row> rows =
        new OnlineRobustPCA()
            .setInputCol("measurements")
            .setMethod("corpca")
            .setMethodOptions("rate=0.4", "features=500", "burnIn=100")
            .transform(measured)
            .where("time >= 680")
            .collectAsList();

    assertThat(rows).hasSize(20);
    for (Row row : rows) {
      Vector truth = vector(samples.get((int) row.<Long>getAs("time").longValue()).sparse());
      assertThat(Math.sqrt(Vectors.sqdist(row.getAs("sparse"), truth)))
          .isLessThan(0.15 * Vectors.norm(truth, 2));
    }
  }

  @Test
  void measurementsMayFollowABurnInOfWholeSamples() {
    List<Sample> samples = Stream.generate(new PriorSimulation(1, 20)::next).limit(110).toList();
    MeasurementOperator phi = MeasurementOperator.of("hadamard", 500, 0.4, 0);
    List<float[]> sent = new ArrayList<>(samples.stream().map(Sample::observed).toList());
    sent.subList(100, 110).replaceAll(phi::measure);

    Row last =
        new OnlineRobustPCA()
            .setMethod("corpca")
            .setMethodOptions("rate=0.4", "features=500", "burnIn=100")
            .transform(table(sent))
            .where("time = 109")
            .first();

    Vector truth = vector(samples.get(109).sparse());
    assertThat(Math.sqrt(Vectors.sqdist(last.getAs("sparse"), truth)))
        .isLessThan(0.01 * Vectors.norm(truth, 2));
    assertThat(last.<Double>getAs("rowScore")).as("of a row with spikes").isGreaterThan(4.5);
  }

  @Test
  void aMissingValueAndAWrongRateAreRefused() {
    Dataset<Row> gap = table(List.of(new float[] {1, Float.NaN, 3, 4}));

    assertThatThrownBy(() -> new CompressiveSampler().transform(gap).collectAsList())
        .hasStackTraceContaining("NaN at index 1");
    assertThatThrownBy(() -> new CompressiveSampler().setRate(0))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
