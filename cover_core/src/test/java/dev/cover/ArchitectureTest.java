package dev.cover;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Lowest first: each may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "text",
          "geometry",
          "robot",
          "scene",
          "collision",
          "motion",
          "partition",
          "roadmap",
          "builder");

  /** On top of the layers, and used by none of them. */
  private static final List<String> TOOLS = List.of("exchange", "baseline", "report", "audit");

  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("dev.cover");

  @Test
  void dependenciesRunOneWay() {
    for (int layer = 0; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(layer, layer + 1), List.of()))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(layer + 1, LAYERS.size()), TOOLS))
          .check(CORE);
    }
  }

  @Test
  void everyInternalPackageHasItsPlace() {
    classes()
        .that()
        .resideOutsideOfPackage("dev.cover")
        .should()
        .resideInAnyPackage(packages(LAYERS, TOOLS))
        .check(CORE);
  }

  @Test
  void loadingAndQueryingNeedNothingFromTheBuilder() {
    noClasses()
        .that()
        .resideInAPackage("dev.cover")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages(List.of("builder"), TOOLS))
        .check(CORE);
  }

  @Test
  void theLayersUseNoneOfTheApiThatIsBuiltOnThem() {
    noClasses()
        .that()
        .resideInAPackage("dev.cover.internal..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Roadmap.class, Planner.class, Motion.class)
        .check(CORE);
  }

  @Test
  void theAuditSharesNoCodeWithTheCertifier() {
    String records = "Shape|Arm|Axis|Joint|Robot|Trajectory|PoseTree|PoseSpace";
    noClasses()
        .that()
        .resideInAPackage("dev.cover.internal.audit")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            ".*internal\\.(geometry|robot|collision|motion|partition|builder)\\.(?!("
                + records
                + ")\\b).*")
        .check(CORE);
  }

  private static String[] packages(List<String> some, List<String> more) {
    return Stream.concat(some.stream(), more.stream())
        .map(name -> "dev.cover.internal." + name + "..")
        .toArray(String[]::new);
  }
}
