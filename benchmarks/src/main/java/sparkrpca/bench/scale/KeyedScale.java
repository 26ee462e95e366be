package sparkrpca.bench.scale;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkrpca.bench.Bench;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.ml.RobustPCA;

/** The time to fit a model for each of many hosts, from a day of minutes each. */
public final class KeyedScale {
  private static final int HOSTS = Integer.getInteger("hosts", 10_000);
  private static final int ROWS = 1440;
  private static final int COLUMNS = 20;

  /** Fitted first, so that the JVM's compiler is not what is timed. */
  private static final int WARMING_HOSTS = 100;

  private KeyedScale() {}

  public static void run(Bench bench) {
    SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.log.level", "WARN")
            .config("spark.local.dir", bench.scratch().toString())
            .getOrCreate();
    try {
      MarkdownTable table =
          new MarkdownTable(
              "A model for each host of " + ROWS + " x " + COLUMNS,
              "hosts",
              "of rank 2",
              "seconds",
              "CPU ms a host");
      for (int hosts : new int[] {WARMING_HOSTS, HOSTS}) {
        Dataset<Row> rows = metrics(spark, hosts);
        RobustPCA stage =
            new RobustPCA().setInputCols(rows.drop("host").columns()).setKeyCol("host");
        long started = System.nanoTime();
        long used = cpuNanos();
        long right = stage.setStandardize(true).fit(rows).keys().where("rank = 2").count();
        table.row(
            hosts,
            right,
            MarkdownTable.fixed((System.nanoTime() - started) / 1e9, 0),
            MarkdownTable.fixed((cpuNanos() - used) / 1e6 / hosts, 0));
      }
      table.print();
    } finally {
      spark.stop();
    }
  }

  /** In time order, so that every partition has rows of every host. Two causes drive them. */
  private static Dataset<Row> metrics(SparkSession spark, int hosts) {
    List<String> columns = new ArrayList<>(List.of("host"));
    for (int j = 1; j <= COLUMNS; j++) {
      columns.add(
          "%1$s * (sin(%1$s) * a + cos(%1$s) * b + hash(id, %1$s) / 2e10) as m%1$s".formatted(j));
    }
    return spark
        .range((long) hosts * ROWS)
        .selectExpr("id", "id % " + hosts + " as host", "id div " + hosts + " / 229 as day")
        .selectExpr("id", "host", "sin(day) as a", "cos(3 * day + host) as b")
        .selectExpr(columns.toArray(String[]::new));
  }

  private static long cpuNanos() {
    return ManagementFactory.getPlatformMXBean(com.sun.management.OperatingSystemMXBean.class)
        .getProcessCpuTime();
  }
}
