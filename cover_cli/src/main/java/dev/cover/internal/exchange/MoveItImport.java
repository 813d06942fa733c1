package dev.cover.internal.exchange;

import dev.cover.BadInputException;
import dev.cover.internal.exchange.MoveItObject.PosedShape;
import dev.cover.internal.robot.RobotFiles;
import dev.cover.internal.robot.RobotModel;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Measures;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Yaml;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;

/** Turns a MoveIt planning scene and motion request into a scene file. */
public final class MoveItImport {
  private static final double USUAL_CLEARANCE = 0.005;
  private static final MathContext TWO_DIGITS_DOWN = new MathContext(2, RoundingMode.FLOOR);

  /**
   * What the user chooses.
   *
   * @param movable the ids of the objects that get a region
   * @param clearance in metres; without it, what the start and goal leave room for
   */
  public record Options(List<String> movable, OptionalDouble clearance) {}

  private MoveItImport() {}

  /**
   * The scene file's text. A start or goal that is in collision or outside the joint limits is
   * written too, for the user to mend: a warning and a comment give the cause, and a build refuses
   * it.
   */
  public static String convert(
      Path scene, Path request, Options options, Consumer<String> warnings) {
    InputFile sceneFile = InputFile.of(scene);
    InputFile requestFile = InputFile.of(request);
    options.clearance().ifPresent(metres -> Measures.margin(metres, "the clearance"));
    MoveItProblem problem = read(sceneFile, requestFile, options.movable(), warnings);
    EndpointClearance clearances = EndpointClearance.of(problem, 2 * USUAL_CLEARANCE);
    double clearance = options.clearance().orElse(half(clearances.toBodies()));
    double selfClearance = half(clearances.toItself());
    boolean folded = options.clearance().isEmpty() && selfClearance < clearance;

    List<String> notes = new ArrayList<>(clearances.faults());
    if (options.clearance().isEmpty()) {
      notes.add(chosen("clearance", clearance));
    } else if (clearances.toBodies() < Math.min(clearance, 2 * USUAL_CLEARANCE)) {
      notes.add(
          "the start or goal has a gap of only "
              + millimetres(clearances.toBodies())
              + ", less than the clearance");
    }
    if (folded) {
      notes.add(chosen("self_clearance", selfClearance));
    }
    notes.forEach(warnings);
    List<String> comments = new ArrayList<>();
    comments.add(
        "Imported from " + sceneFile.shortName() + " and " + requestFile.shortName() + ".");
    notes.forEach(
        note ->
            comments.add(
                "Note: " + note.replace(requestFile.name(), requestFile.shortName()) + "."));
    if (!problem.movable().isEmpty()) {
      comments.add(
          "Each region reaches "
              + SceneWriter.REACH
              + " m each way along x and y: edit it to suit.");
    }
    return SceneWriter.write(
        problem,
        clearance,
        folded ? OptionalDouble.of(selfClearance) : OptionalDouble.empty(),
        comments);
  }

  private static MoveItProblem read(
      InputFile sceneFile,
      InputFile requestFile,
      List<String> movableIds,
      Consumer<String> warnings) {
    PlanningScene scene = new PlanningScene(sceneFile, warnings);
    MotionPlanRequestReader request =
        new MotionPlanRequestReader(Yaml.read(requestFile), scene.robotState(), warnings);
    RobotModel model = new RobotModel(RobotFiles.preset(request.preset(), sceneFile), warnings);
    Frames frames = new Frames(model, request.states(), scene.fixedTransforms());
    Map<String, MoveItObject> objects = scene.objects(frames);
    List<MoveItProblem.Obstacle> movable = new ArrayList<>();
    for (String id : new LinkedHashSet<>(movableIds)) {
      MoveItObject object = objects.remove(id);
      if (object == null) {
        throw new BadInputException(
            sceneFile.name()
                + ": no object has the id "
                + Text.quote(id)
                + Spelling.hint(id, objects.keySet()));
      }
      movable.add(UprightConverter.of(object));
    }
    double fingers = request.fingers(model);
    return new MoveItProblem(
        request.preset(),
        model,
        fixedBodies(objects, scene.touches(model.links())),
        movable,
        request.start(model.robot()),
        request.goals(model, frames, fingers),
        fingers,
        request.held(frames, fingers, requestFile));
  }

  /** An object of several shapes becomes several bodies, numbered from 1. */
  private static List<FixedBody> fixedBodies(
      Map<String, MoveItObject> objects, Map<String, List<String>> touches) {
    Set<String> taken = new HashSet<>(objects.keySet());
    List<FixedBody> bodies = new ArrayList<>();
    for (MoveItObject object : objects.values()) {
      int number = 0;
      for (PosedShape part : object.parts()) {
        String name = object.id();
        while (object.parts().size() > 1 && !taken.add(name)) {
          name = object.id() + "_" + ++number;
        }
        bodies.add(
            new FixedBody(
                name, part.shape(), part.X_AS(), touches.getOrDefault(object.id(), List.of())));
      }
    }
    return bodies;
  }

  private static double half(double gap) {
    return BigDecimal.valueOf(gap / 2).round(TWO_DIGITS_DOWN).doubleValue();
  }

  private static String chosen(String key, double metres) {
    return key
        + " is "
        + millimetres(metres)
        + (metres < USUAL_CLEARANCE ? ", half of the gap at the start or goal" : ", the default");
  }

  private static String millimetres(double metres) {
    return Numbers.show(Math.rint(metres * 1e6) / 1e3) + " mm";
  }
}
