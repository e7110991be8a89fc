package dev.shardsort.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.shardsort.options.Settings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The arrows of docs/architecture.md. */
class ArchitectureTest {
  private static final String ROOT = "dev.shardsort";
  private static final String WORKER = ROOT + ".worker..";
  private static final String COORDINATOR = ROOT + ".coordinator..";
  private static final String CLI = ROOT + ".cli..";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages(ROOT);

  /** The packages that know nothing of records. */
  private static final String BASE =
      "support memory posix s3 compress prefetch manifest options storage resources ";

  /** What a job's records pass through. */
  private static final String ENGINE = "record split reduce algorithm ";

  /** Each top-level package, and the others that it may use. */
  private static final Map<String, String> LAYERS =
      Map.ofEntries(
          Map.entry("support", ""),
          Map.entry("memory", "support"),
          Map.entry("posix", "support"),
          Map.entry("s3", "support"),
          Map.entry("compress", "support memory posix"),
          Map.entry("prefetch", "support memory"),
          Map.entry("manifest", "support prefetch"),
          Map.entry("options", "support memory posix compress manifest"),
          Map.entry("storage", "support memory compress"),
          Map.entry("resources", "support memory prefetch options storage"),
          Map.entry("record", "support memory posix options storage"),
          Map.entry("split", "support memory storage resources record"),
          Map.entry("reduce", "support options storage record"),
          Map.entry("algorithm", "support memory options storage resources record split reduce"),
          Map.entry("objects", "support memory options storage resources record algorithm"),
          Map.entry("encoding", "support resources record"),
          Map.entry("input", BASE + "record split encoding"),
          Map.entry("parquet", BASE + "record split encoding input"),
          Map.entry("output", BASE + "record encoding input"),
          Map.entry("folders", BASE + "input output"),
          Map.entry("location", BASE + "record input output parquet folders"),
          Map.entry("job", BASE + ENGINE + "encoding input output location"),
          Map.entry("library", BASE + "objects input output job"),
          Map.entry("tools", BASE + ENGINE + "input location"),
          Map.entry(
              "worker", BASE + ENGINE + "encoding parquet input output folders location job tools"),
          Map.entry(
              "coordinator",
              BASE + ENGINE + "input output folders location job library tools worker"),
          Map.entry(
              "cli",
              BASE + "record reduce input output folders location job tools worker coordinator"));

  @Test
  void layersUseOnlyThoseAllowed() {
    assertThat(CLASSES.getPackage(ROOT).getSubpackages())
        .map(JavaPackage::getRelativeName)
        .containsExactlyInAnyOrderElementsOf(LAYERS.keySet());
    LAYERS.forEach(
        (layer, allowed) ->
            forbid(
                ROOT + "." + layer + "..",
                LAYERS.keySet().stream()
                    .filter(
                        other ->
                            !other.equals(layer) && !List.of(allowed.split(" ")).contains(other))
                    .map(other -> ROOT + "." + other + "..")
                    .toArray(String[]::new)));
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching(ROOT + ".(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void rootPackageHoldsThePublicApiAlone() {
    assertThat(
            CLASSES.getPackage(ROOT).getClasses().stream()
                .filter(type -> type.isTopLevelClass() && !type.isArray()))
        .map(JavaClass::getSimpleName)
        .containsExactlyInAnyOrder(
            "package-info",
            "ShardSort",
            "SortBuilder",
            "ObjectSort",
            "Codec",
            "SortKey",
            "KeyWriter",
            "ProgressListener",
            "SortReport",
            "SortException",
            "Mode",
            "Sampling",
            "Baseline");
  }

  @Test
  void everyPackageSaysWhatItHolds() {
    assertThat(CLASSES.stream().map(JavaClass::getPackage).distinct())
        .allMatch(each -> each.tryGetPackageInfo().isPresent(), "has a package-info");
  }

  @Test
  void commonKnowsNoActors() {
    noClasses()
        .that()
        .resideOutsideOfPackages(WORKER, COORDINATOR, CLI)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("akka..", "scala..", WORKER, COORDINATOR, CLI)
        .check(CLASSES);
  }

  @Test
  void librariesStayInTheirModules() {
    forbid(CLI, "akka..");
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".s3")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("software.amazon..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".parquet..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.parquet..", "shaded.parquet..", "org.xerial..", "org.brotli..")
        .check(CLASSES);
    forbid(COORDINATOR, "picocli..");
  }

  @Test
  void stepsKnowNothingOfFilesOrNetworks() {
    forbid(ROOT + ".algorithm..", "java.net..", "java.nio.file..");
  }

  @Test
  void stepsAndDriversReadNoOptions() {
    noClasses()
        .that()
        .resideInAnyPackage(
            ROOT + ".algorithm",
            ROOT + ".algorithm.run",
            ROOT + ".split",
            "..coordinator.scheduling")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Settings.class)
        .check(CLASSES);
  }

  /** The wire format registers their classes. */
  @Test
  void onlyLocationsChooseKindOfOutput() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            ROOT + ".output..", ROOT + ".location", ROOT + ".folders", ROOT + ".worker.wire")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(ROOT + ".output.*")
        .check(CLASSES);
  }

  @Test
  void coordinatorsPartsStayApart() {
    forbid(
        "..coordinator.scheduling",
        "..coordinator.cluster",
        "..coordinator.local",
        "..coordinator.http..",
        "..coordinator.page");
    forbid(
        "..coordinator.http.client",
        "akka..",
        "..coordinator.http.server",
        "..coordinator.cluster",
        "..coordinator.scheduling");
    forbid(
        "..coordinator.page",
        "akka..",
        "..coordinator.http..",
        "..coordinator.cluster",
        "..coordinator.scheduling");
  }

  private static void forbid(String user, String... used) {
    noClasses()
        .that()
        .resideInAPackage(user)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(used)
        .check(CLASSES);
  }
}
