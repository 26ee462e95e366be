package sparkrpca;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> CORE =
      List.of("state", "linalg", "batch", "online", "compressive", "methods", "vision");

  /** Each package may use only those before it, after those of the core. */
  private static final List<String> ON_SPARK =
      List.of(
          "datasets",
          "storage",
          "tasks",
          "codec",
          "frames",
          "streaming",
          "ml",
          "tables",
          "report",
          "jobs",
          "cli");

  private static final JavaClasses CODE =
      ArchConfiguration.withThreadLocalScope(
          configuration -> {
            configuration.setResolveMissingDependenciesFromClassPath(false);
            return new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("sparkrpca");
          });

  @Test
  void dependenciesPointOneWay() {
    List<String> layers = Stream.concat(CORE.stream(), ON_SPARK.stream()).toList();
    assertThat(CODE.getPackage("sparkrpca").getSubpackages())
        .allMatch(layer -> layers.contains(layer.getRelativeName()));
    for (int i = 0; i < layers.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage("sparkrpca." + layers.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(layers.subList(i + 1, layers.size())))
          .check(CODE);
    }
    slices().matching("sparkrpca.(*)..").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void theCoreKnowsNothingOfSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(CORE))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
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
  void onlyVectorKernelsLinkToTheIncubatorModule() {
    classes()
        .that()
        .haveNameNotMatching(".*\\.Vector\\w*Kernels.*")
        .should()
        .onlyDependOnClassesThat()
        .resideOutsideOfPackage("jdk.incubator..")
        .check(CODE);
  }

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "sparkrpca." + layer + "..").toArray(String[]::new);
  }
}
