package sparkrpca.tables.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;
import sparkrpca.SharedSpark;
import sparkrpca.tables.Table;
import sparkrpca.tables.Verdict;
import sparkrpca.tables.Verdicts;

class ParquetOutputsTest {
  private static final int ROWS = 25;

  @TempDir Path folder;

  private record Planted() implements Verdicts {
    @Override
    public boolean onCluster() {
      return true;
    }

    @Override
    public Iterator<Verdict> inOrder() {
      throw new UnsupportedOperationException("verdicts must not reach the driver");
    }

    @Override
    public JavaRDD<Verdict> distributed(JavaSparkContext context) {
      return shuffled(1)
          .map(i -> new Verdict(i + 1, new double[] {-i}, new double[1], 0, false, 0));
    }
  }

  @Test
  void rowsAndVerdictsInAnyOrderMeetAndAreWrittenInTheTablesOrder() {
    new ParquetOutputs(StructType.fromDDL("load int, name string"), new int[] {0}, new int[] {1})
        .write(
            SharedSpark.session(),
            shuffled(2).mapToPair(i -> new Tuple2<>(RowFactory.create(7, "n" + i), i)),
            ROWS,
            3000,
            new Planted(),
            new Table.Outputs(folder + "/low", folder + "/sparse", folder + "/scores"));

    assertThat(folder.resolve("low").toFile().list((in, name) -> name.startsWith("part")))
        .hasSize(3);
    List<Row> written =
        SharedSpark.session()
            .read()
            .parquet(folder + "/low")
            .sort("_metadata.file_path", "_metadata.row_index")
            .collectAsList();
    assertThat(written)
        .containsExactlyElementsOf(
            LongStream.range(0, ROWS)
                .mapToObj(i -> RowFactory.create((double) -i, "n" + i))
                .toList());
  }

  private static JavaRDD<Long> shuffled(long seed) {
    List<Long> places = new ArrayList<>(LongStream.range(0, ROWS).boxed().toList());
    Collections.shuffle(places, new Random(seed));
    return SharedSpark.context().parallelize(places, 2);
  }
}
