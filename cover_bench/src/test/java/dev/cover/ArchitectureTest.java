package dev.cover;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** It is in this module because only this one sees all the others. */
class ArchitectureTest {
  /** A Maven module, and its packages below {@code dev.cover.internal}. */
  private record MavenModule(String name, String packages) {
    Stream<String> layers() {
      return Stream.of(packages.strip().split("\\s+")).map(layer -> "dev.cover.internal." + layer);
    }
  }

  /** Lowest first: each package may use only those before it. */
  private static final List<MavenModule> MODULES =
      List.of(
          new MavenModule(
              "cover_core",
              """
              text geometry robot description scene collision dynamics motion retiming planning
              partition roadmap plan cycle query store.proto store
              builder.setup builder.endpoints builder.graph builder.growth builder.optimization
              builder.given builder.proof builder.cycle builder audit
              """),
          new MavenModule("cover_cli", "exchange report cli.bench cli"),
          new MavenModule(
              "cover_ros",
              """
              ros.outcome ros.gripper ros.perception ros.planning
              ros.memory.proto ros.memory ros.execution
              ros.rcl ros.parameters ros.markers ros.node ros
              """),
          new MavenModule("cover_bench", "baseline bench bench.jmh_generated"));

  private static final List<String> LAYERS = MODULES.stream().flatMap(MavenModule::layers).toList();

  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("/test-classes/") && !location.contains("-tests.jar"))
          .importPackages("dev.cover");

  @Test
  void dependenciesRunOneWay() {
    for (int layer = 0; layer + 1 < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAPackage(LAYERS.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(LAYERS.subList(layer + 1, LAYERS.size()).toArray(String[]::new))
          .check(ALL);
    }
  }

  @Test
  void everyPackageHasItsPlaceInOneModule() {
    for (JavaClass type : ALL) {
      String name = type.getPackageName();
      if (!name.equals("dev.cover")) {
        assertThat(LAYERS).contains(name);
        MavenModule module =
            MODULES.stream()
                .filter(m -> m.layers().anyMatch(name::equals))
                .findFirst()
                .orElseThrow();
        assertThat(type.getSource().orElseThrow().getUri().toString())
            .contains("/" + module.name() + "/");
      }
    }
  }

  @Test
  void loadingAndQueryingNeedNothingFromTheBuilder() {
    noClasses()
        .that()
        .resideInAPackage("dev.cover")
        .and()
        .haveNameNotMatching("dev\\.cover\\.RoadmapBuilder.*")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.cover.internal.builder..", "dev.cover.internal.audit")
        .check(ALL);
  }

  @Test
  void theLibraryUsesNoneOfTheApiThatIsBuiltOnIt() {
    noClasses()
        .that()
        .resideInAnyPackage(MODULES.getFirst().layers().toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Roadmap.class, RoadmapBuilder.class, Planner.class, Motion.class)
        .check(ALL);
  }

  @Test
  void onlyTheBenchmarksUseJmh() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.cover.internal.bench..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.openjdk.jmh..")
        .check(ALL);
  }

  @Test
  void theAuditSharesNoCodeWithTheCertifier() {
    String records =
        "Shape|Part|Arm|ArmDynamics|Drive|Inertia|Axis|Joint|Robot|Trajectory|PoseTree|PoseSpace";
    noClasses()
        .that()
        .resideInAPackage("dev.cover.internal.audit")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            ".*internal\\.(geometry|robot|description|collision|motion|retiming|partition|builder)\\.(?!("
                + records
                + ")\\b).*")
        .check(ALL);
  }
}
