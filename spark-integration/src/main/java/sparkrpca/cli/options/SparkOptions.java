package sparkrpca.cli.options;

import java.io.File;
import java.net.URISyntaxException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.logging.LogManager;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.shim.SparkInternals;
import sparkrpca.storage.Storage;

/** Where Spark runs. It is started on first use, and what spark-submit has set is kept. */
@Internal
public final class SparkOptions {
  /** Spark's memory manager refuses less, in words that suit only spark-submit. */
  private static final long LEAST_HEAP = 450L << 20;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark's master. Default: spark-submit's, or embedded on all cores.")
  @Nullable String master;

  @Option(names = "--conf", paramLabel = "KEY=VALUE", description = "A Spark setting.")
  Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--verbose", description = "Show Spark's log, and the stack trace of a failure.")
  boolean verbose;

  private boolean logging;
  private @Nullable JavaSparkContext context;

  /** Whether the user or spark-submit has said where Spark runs. */
  public boolean hasMaster() {
    return master != null || System.getProperty("spark.master") != null;
  }

  /** Sets what neither the user nor spark-submit has. Call it before Spark can have started. */
  public void setDefault(String name, String value) {
    settings.putIfAbsent(name, System.getProperty(name, value));
  }

  /**
   * Files, without starting Spark, so that a wrong path is reported at once. A submitted driver
   * starts it first, since YARN fails one that takes long to, or never does.
   */
  public Storage storage() {
    if (isSubmitted()) {
      context();
    }
    return new Storage(SparkInternals.hadoopSettings(conf()));
  }

  /** Spark without its SQL layer, which takes seconds to load. */
  public JavaSparkContext context() {
    if (context == null) {
      checkHeap();
      context = JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(conf()));
    }
    return context;
  }

  public SparkSession session() {
    checkHeap();
    return SparkSession.builder().config(conf()).getOrCreate();
  }

  /**
   * Python's {@code rpca} uses spark-submit too; like the launcher, it says so by this property.
   */
  private static boolean isSubmitted() {
    return System.getProperty("spark.submit.deployMode") != null
        && System.getProperty("sparkrpca.terminal") == null;
  }

  private static void checkHeap() {
    Limits.checkHeap("Spark", LEAST_HEAP);
  }

  private SparkConf conf() {
    setUpLogging();
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    if (master != null) {
      conf.setMaster(master);
    }
    conf.setIfMissing("spark.master", "local[*]")
        .setIfMissing("spark.app.name", "rpca")
        .setIfMissing("spark.ui.showConsoleProgress", "false");
    if (conf.get("spark.master").startsWith("local")) {
      conf.setIfMissing("spark.ui.enabled", "false")
          .setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1");
    }
    if (!conf.get("spark.master").matches("local(\\[.*)?")) {
      conf.setIfMissing("spark.jars", ownJar());
    }
    return conf;
  }

  private void setUpLogging() {
    // The log of a submitted driver is the cluster's to set.
    if (logging || isSubmitted()) {
      return;
    }
    logging = true;
    try {
      Configurator.reconfigure(
          Objects.requireNonNull(SparkOptions.class.getResource("/sparkrpca/cli/log4j2.properties"))
              .toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
    if (verbose) {
      Configurator.setRootLevel(Level.INFO);
    } else {
      LogManager.getLogManager().reset();
    }
  }

  private static String ownJar() {
    try {
      File source =
          new File(SparkOptions.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return source.isFile() ? source.toURI().toString() : "";
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
