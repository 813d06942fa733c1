package dev.cover;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Modifier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is listed here has been released: add to it, but never change or remove. */
class PublicApiTest {
  private static final String RELEASED =
      """
      BadInputException(String)
      BadInputException(String,Throwable)
      String Motion.goal()
      String Motion.start()
      double Motion.acceleration(int,int)
      double Motion.effort(int,int)
      double Motion.effort(int,int,double)
      boolean Motion.hasEfforts()
      double Motion.position(int,int)
      double Motion.time(int)
      double Motion.velocity(int,int)
      int Motion.path()
      int Motion.points()
      Motion Planner.motion()
      Planner Planner.absent(String)
      Planner Planner.from(double...)
      Planner Planner.place(String,double,double,double)
      Planner Planner.place(String,double,double,double,double)
      Planner Planner.place(String,double,double,double,double,double,double,double)
      Planner Planner.reset()
      Planner Planner.to(List<String>)
      Status Planner.plan()
      String Planner.message()
      boolean Planner.isFree(Motion)
      static Roadmap Roadmap.load(Path)
      List<String> Roadmap.jointNames()
      List<String> Roadmap.obstacles()
      List<String> Roadmap.tasks()
      Planner Roadmap.planner(String)
      Status Planner.plan(Duration)
      Planner Roadmap.reversePlanner(String)
      void Roadmap.save(Path)
      RoadmapBuilder(Path)
      Roadmap RoadmapBuilder.build()
      RoadmapBuilder RoadmapBuilder.budget(Duration)
      RoadmapBuilder RoadmapBuilder.onWarning(Consumer<String>)
      RoadmapBuilder RoadmapBuilder.seed(long)
      RoadmapBuilder RoadmapBuilder.target(double)
      RoadmapBuilder RoadmapBuilder.threads(int)
      static Status Status.valueOf(String)
      static Status[] Status.values()
      String Status.label()
      Cycle Planner.cycle()
      String Cycle.grasp()
      String Cycle.spot()
      double Cycle.openFingers()
      double Cycle.closedFingers()
      Motion Cycle.reachMotion()
      Motion Cycle.carryMotion()
      Motion Cycle.returnMotion()
      double Cycle.turn()
      boolean Cycle.hasMargin()
      Planner Planner.holding(String,String,double)
      Planner Planner.using(List<String>,List<String>)
      int Cycle.index()
      Planner Planner.placeAll(String,List<double[]>)
      Job Planner.job()
      List<Job$Transfer> Job.transfers()
      Optional<Motion> Job.returnMotion()
      List<Job$Left> Job.left()
      double Job.openFingers()
      boolean Job.hasMargin()
      String Job$Transfer.object()
      int Job$Transfer.index()
      String Job$Transfer.grasp()
      double Job$Transfer.turn()
      double Job$Transfer.closedFingers()
      String Job$Transfer.spot()
      double[] Job$Transfer.placed()
      Optional<Motion> Job$Transfer.reachMotion()
      Motion Job$Transfer.carryMotion()
      Job$Left(String,int,String)
      String Job$Left.object()
      int Job$Left.index()
      String Job$Left.message()
      final String Job$Left.toString()
      final int Job$Left.hashCode()
      final boolean Job$Left.equals(Object)
      """;

  @Test
  void thePublicClassesHaveTheReleasedMembersAndNoOthers() {
    Stream<String> members =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .withImportOption(location -> !location.contains("/internal/"))
                .importPackages("dev.cover")
                .stream()
                .<Class<?>>map(JavaClass::reflect)
                .filter(type -> Modifier.isPublic(type.getModifiers()))
                .flatMap(
                    type ->
                        Stream.concat(
                            Stream.of(type.getConstructors()),
                            Stream.of(type.getDeclaredMethods())))
                .filter(member -> Modifier.isPublic(member.getModifiers()))
                .map(
                    member ->
                        member
                            .toGenericString()
                            .replaceAll("public |\\b([a-z]+\\.)+(?=[A-Z])", ""));
    assertThat(members).containsExactlyInAnyOrderElementsOf(RELEASED.lines().toList());
  }

  @Test
  void theStatusesKeepTheirLabelsAndOrder() {
    assertThat(Stream.of(Status.values()).map(Status::label))
        .containsExactly(
            "invalid",
            "solved",
            "uncovered",
            "start_blocked",
            "goals_blocked",
            "out_of_region",
            "not_at_start",
            "partial");
  }
}
