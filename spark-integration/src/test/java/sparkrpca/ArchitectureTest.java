package sparkrpca;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  /**
   * A package may use only those above it, in this list and then the next. The names after a
   * package are its value types, which its own sub-packages may use from above.
   */
  private static final List<Layer> CORE =
      List.of(
          layer("state"),
          layer("linalg"),
          layer("batch.blocks"),
          layer("batch.solvers"),
          layer("batch.scaling"),
          layer("batch", "BatchSettings", "Solver", "Convergence", "Split"),
          layer("online.fitting"),
          layer("online.irls"),
          layer("online.burnin"),
          layer("online", "Tracker", "TrackerSettings", "SampleShape", "Fit", "Method", "Option"),
          layer("compressive"),
          layer("methods"),
          layer("detection.measures"),
          layer("detection.online"),
          layer("detection"),
          layer("vision.pixels"),
          layer("vision.image"),
          layer("vision.cells"),
          layer("vision.evidence"),
          layer("vision.masks"),
          layer("vision.views"),
          layer("vision.motion"),
          layer("vision.scene"),
          layer("vision.survey"),
          layer("vision.camera"),
          layer("vision", "Frame", "Blob", "Region", "Separation", "SeparatorSettings"),
          layer("vision.archive"),
          layer("events.tracks"),
          layer("events"));

  private static final List<Layer> ON_SPARK =
      List.of(
          layer("datasets"),
          layer("shim"),
          layer("storage"),
          layer("tasks"),
          layer("codec"),
          layer("codec.image"),
          layer("codec.video"),
          layer("frames.inputs"),
          layer("frames.clips"),
          layer("frames.layouts"),
          layer("frames.clock"),
          layer("frames.recordings"),
          layer("frames.watch"),
          layer("frames.query"),
          layer("frames.write"),
          layer("archive"),
          layer("frames", "ImageStruct"),
          layer("streaming.order"),
          layer("streaming"),
          layer("ml.distributed"),
          layer("ml.support"),
          layer("ml.keyed"),
          layer("tables"),
          layer("tables.lines"),
          layer("tables.text"),
          layer("tables.parquet"),
          layer("tables.series"),
          layer("tables.input"),
          layer("report.digest"),
          layer("report"),
          layer("jobs"),
          layer("jobs.resume"),
          layer("jobs.clips"),
          layer("jobs.separate.stretches"),
          layer("jobs.separate.findings"),
          layer("jobs.separate.outcome"),
          layer("jobs.separate", "SeparateSettings"),
          layer("jobs.stream.source"),
          layer("jobs.stream.camera"),
          layer("jobs.stream.checkpoint"),
          layer("jobs.stream", "StreamSettings"),
          layer("jobs.decompose"),
          layer("sql.tables"),
          layer("ml"),
          layer("sql.video"),
          layer("sql"),
          layer("cli.options"),
          layer("cli"));

  /** Spark's inner packages, the classes behind its Scala objects, and some single classes. */
  private static final String PRIVATE_TO_SPARK =
      "org\\.apache\\.spark\\.((.*\\.)?(deploy|internal|catalyst|execution|classic)\\..*|.*\\$"
          + "|util\\.Utils|ml\\.util\\.(DefaultParams(Reader|Writer)|ReadWriteUtils).*)";

  /** Spark's public interface for data sources is written in terms of these. */
  private static final String ROWS_OF_A_DATA_SOURCE = ".*(InternalRow|ArrayData|MapData)";

  private static final String ROOT = "sparkrpca";
  private static final Path PROJECT = Path.of(System.getProperty("project.root"));

  private static final List<Layer> LAYERS =
      Stream.of(List.of(new Layer(ROOT, List.of())), CORE, ON_SPARK).flatMap(List::stream).toList();

  private static final List<Path> LIBRARY_SOURCES =
      Stream.of("datasets/src/main", "core/src/main", "core/src/simd", "spark-integration/src/main")
          .map(folder -> PROJECT.resolve(folder).resolve("java"))
          .toList();

  private static final JavaClasses CODE =
      ArchConfiguration.withThreadLocalScope(
          configuration -> {
            configuration.setResolveMissingDependenciesFromClassPath(false);
            return new ClassFileImporter()
                .importPackages(ROOT)
                .that(describe("are in the library", ArchitectureTest::isInTheLibrary));
          });

  private record Layer(String name, List<String> valueTypes) {
    boolean lends(JavaClass type, JavaClass user) {
      return user.getPackageName().startsWith(name + ".")
          && valueTypes.contains(outermostName(type));
    }
  }

  @Test
  void everyPackageHasItsPlaceInTheOrder() {
    assertThat(CODE.stream().map(JavaClass::getPackageName).distinct())
        .containsExactlyInAnyOrderElementsOf(names(LAYERS));
  }

  @Test
  void dependenciesPointOneWay() {
    List<String> order = names(LAYERS);
    Set<String> wrong = new TreeSet<>();
    for (JavaClass user : CODE.that(resideInAnyPackage(order.toArray(String[]::new)))) {
      for (Dependency dependency : user.getDirectDependenciesFromSelf()) {
        JavaClass used = dependency.getTargetClass().getBaseComponentType();
        int place = order.indexOf(used.getPackageName());
        if (place > order.indexOf(user.getPackageName()) && !LAYERS.get(place).lends(used, user)) {
          wrong.add(user.getName() + " uses " + used.getName());
        }
      }
    }
    assertThat(wrong).as("uses of a package that comes later").isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"datasets", "core", "spark-integration", "benchmarks"})
  void everyPackageSaysWhatItIsFor(String module) throws IOException {
    try (Stream<Path> files = Files.walk(PROJECT.resolve(module).resolve("src/main/java"))) {
      assertThat(files.filter(Files::isRegularFile).map(Path::getParent).distinct())
          .isNotEmpty()
          .filteredOn(folder -> !Files.exists(folder.resolve("package-info.java")))
          .as("packages without a package-info.java")
          .isEmpty();
    }
  }

  @Test
  void theCoreKnowsNothingOfSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(names(CORE).toArray(String[]::new))
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("org.apache..", "scala..")
                .and(resideOutsideOfPackage("org.apache.commons.math3..")))
        .check(CODE);
  }

  @Test
  void onlyTheCodecsLinkToFfmpeg() {
    noClasses()
        .that()
        .resideOutsideOfPackage("sparkrpca.codec..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.bytedeco..")
        .check(CODE);
  }

  @Test
  void onlyTheShimUsesSparksPrivateClasses() {
    noClasses()
        .that()
        .resideOutsideOfPackage("sparkrpca.shim")
        .should()
        .dependOnClassesThat(
            nameMatching(PRIVATE_TO_SPARK).and(not(nameMatching(ROWS_OF_A_DATA_SOURCE))))
        .orShould()
        .callMethodWhere(
            target(nameMatching("queryExecution|logicalPlan|sessionState|sharedState|asNullable")))
        .check(CODE);
  }

  @Test
  void onlyVectorKernelsLinkToTheIncubatorModule() {
    classes()
        .that()
        .haveNameNotMatching(".*\\.Vector\\w*Kernels.*")
        .should()
        .onlyDependOnClassesThat()
        .resideOutsideOfPackage("jdk.incubator..")
        .check(CODE);
  }

  /** Some locales have their own digits, decimal marks or rules of case. */
  @Test
  void noTextDependsOnTheDefaultLocale() throws IOException {
    noClasses()
        .should()
        .callMethod(String.class, "format", String.class, Object[].class)
        .orShould()
        .callMethod(String.class, "toLowerCase")
        .orShould()
        .callMethod(String.class, "toUpperCase")
        .check(CODE);
    // String.formatted takes no locale, so it is safe only with %s.
    Pattern number = Pattern.compile("\".*%[-,.$\\d]*[defg].*\"\\)?\\s*\\.formatted\\(");
    for (Path sources : LIBRARY_SOURCES) {
      try (Stream<Path> files = Files.walk(sources)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          assertThat(number.matcher(Files.readString(file)).results().map(MatchResult::group))
              .as(file.toString())
              .isEmpty();
        }
      }
    }
  }

  private static Layer layer(String name, String... valueTypes) {
    return new Layer(ROOT + "." + name, List.of(valueTypes));
  }

  private static List<String> names(List<Layer> layers) {
    return layers.stream().map(Layer::name).toList();
  }

  /** Goes by the sources, which leaves out tests and the stale classes of an earlier build. */
  private static boolean isInTheLibrary(JavaClass type) {
    String file = type.getPackageName().replace('.', '/') + "/" + outermostName(type) + ".java";
    return LIBRARY_SOURCES.stream().anyMatch(folder -> Files.exists(folder.resolve(file)));
  }

  private static String outermostName(JavaClass type) {
    return type.getName().replaceAll(".*\\.|\\$.*", "");
  }
}
