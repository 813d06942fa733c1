package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.report.Page;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import dev.cover.internal.store.OutputFile;
import dev.cover.internal.store.RoadmapFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code cover report}. */
@Command(description = "Writes a page that shows what is covered, and why the rest is not.")
@SuppressWarnings("NullAway.Init")
final class ReportCommand implements Callable<Integer> {
  @ParentCommand Main main;

  @Parameters(index = "0", paramLabel = "FILE", description = "The roadmap file.")
  Path file;

  @Parameters(
      index = "1..*",
      paramLabel = "NAME=x,y,z[,yaw]",
      description =
          "An arrangement, as for `plan`, that a task that picks and places shows before its"
              + " sampled ones.")
  List<String> poses = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "PAGE",
      description = "The HTML file to write. It needs no other file, and no network.")
  Path output;

  @Override
  public Integer call() {
    Arguments.checkOutput(output, List.of(file));
    StoredRoadmap roadmap = RoadmapFile.read(file);
    List<double @Nullable []> given = poses.isEmpty() ? List.of() : arrangement(roadmap);
    String page = Page.of(roadmap, String.valueOf(file.getFileName()), given);
    OutputFile.write(output, page.getBytes(StandardCharsets.UTF_8));
    return Main.DONE;
  }

  /** The poses in the scene's order, once every task that picks and places has accepted them. */
  private List<double @Nullable []> arrangement(StoredRoadmap roadmap) {
    List<TaskRoadmap> tasks =
        roadmap.tasks().stream().filter(task -> task instanceof CycleRoadmap).toList();
    if (tasks.isEmpty()) {
      throw new BadInputException(
          file
              + " has no task that picks and places; give no poses, and move the obstacles in the page");
    }
    QueryInput input = QueryInput.ofArguments(poses, null, null, List.of(), List.of(), List.of());
    for (TaskRoadmap task : tasks) {
      Query query = Lookup.of(roadmap.scene(), task).newQuery();
      new QueryFiller(roadmap.scene(), main::warn).fill(query.question(), input);
      Answer answer = query.ask();
      if (answer.status() == Status.INVALID || answer.status() == Status.OUT_OF_REGION) {
        throw new BadInputException(answer.message());
      }
    }
    List<double @Nullable []> ordered = new ArrayList<>();
    for (Movable obstacle : roadmap.scene().movable()) {
      QueryInput.Poses own = input.obstacles().get(obstacle.name());
      List<double[]> all =
          input
              .obstacles()
              .getOrDefault(
                  own == null ? obstacle.className() : obstacle.name(), QueryInput.Poses.ABSENT)
              .all();
      int index = own == null ? obstacle.index() : 0;
      double[] pose = index < all.size() ? all.get(index) : null;
      ordered.add(
          pose == null || pose.length > Region.YAW
              ? pose
              : new double[] {pose[0], pose[1], pose[2], obstacle.region().yaw().middle()});
    }
    return ordered;
  }
}
