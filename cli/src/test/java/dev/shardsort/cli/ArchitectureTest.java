package dev.shardsort.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String WORKER = "dev.shardsort.worker..";
  private static final String COORDINATOR = "dev.shardsort.coordinator..";
  private static final String CLI = "dev.shardsort.cli..";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("dev.shardsort");

  @Test
  void commonKnowsNoActorsAndNoOtherModule() {
    noClasses()
        .that()
        .resideOutsideOfPackages(WORKER, COORDINATOR, CLI)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("akka..", "scala..", WORKER, COORDINATOR, CLI)
        .check(CLASSES);
  }

  @Test
  void modulesUseOnlyThoseBeforeThem() {
    forbid(WORKER, COORDINATOR, CLI);
    forbid(COORDINATOR, CLI, "picocli..");
  }

  @Test
  void commandLineDoesNoSorting() {
    forbid(CLI, "dev.shardsort.kernel..", "dev.shardsort.run..", "akka..");
  }

  @Test
  void stepsKnowNothingOfFilesOrJobs() {
    forbid(
        "dev.shardsort.step..",
        "dev.shardsort.io..",
        "dev.shardsort.job..",
        "java.net..",
        "java.nio.file..");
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
