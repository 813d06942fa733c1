package dev.cover.internal.exchange;

import static dev.cover.internal.exchange.SceneDraft.USUAL_CLEARANCE;

import dev.cover.BadInputException;
import dev.cover.internal.exchange.MoveItObject.PosedShape;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Measures;
import dev.cover.internal.scene.NamedPose;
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
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Turns a MoveIt planning scene, and perhaps a motion request, into a scene file. */
public final class MoveItImport {
  /** How far a movable obstacle's region reaches from where it stands, in metres. */
  private static final double REACH = 0.1;

  private static final MathContext TWO_DIGITS_DOWN = new MathContext(2, RoundingMode.FLOOR);

  /**
   * What the user chooses.
   *
   * @param movable the ids of the objects that get a region
   * @param clearance in metres; without it, what the start and goal leave room for
   * @param arm without sources, the preset whose joints the messages name
   */
  public record Options(List<String> movable, OptionalDouble clearance, ArmChoice arm) {}

  private final InputFile sceneFile;
  private final Options options;
  private final Consumer<String> warnings;
  private final PlanningScene scene;
  private final double padding;

  private MoveItImport(Path file, Options options, Consumer<String> warnings) {
    this.options = options;
    this.warnings = warnings;
    options.clearance().ifPresent(metres -> Measures.margin(metres, "the clearance"));
    sceneFile = InputFile.of(file);
    scene = new PlanningScene(sceneFile, warnings);
    padding = scene.padding();
  }

  /**
   * The scene file's text. A start or goal that is in collision or outside the joint limits is
   * written too, for the user to mend: a warning and a comment give the cause, and a build refuses
   * it.
   */
  public static String convert(
      Path scene, Optional<Path> request, Options options, Consumer<String> warnings) {
    MoveItImport moveIt = new MoveItImport(scene, options, warnings);
    SceneDraft draft = request.map(InputFile::of).map(moveIt::asked).orElseGet(moveIt::alone);
    List<String> comments = new ArrayList<>();
    comments.add(
        "Imported from "
            + moveIt.sceneFile.shortName()
            + request.map(file -> " and " + InputFile.of(file).shortName()).orElse("")
            + ".");
    if (request.isEmpty()) {
      comments.add("The goal is an example: put your own in.");
    }
    if (!options.movable().isEmpty()) {
      comments.add("Each region reaches " + REACH + " m each way along x and y: edit it to suit.");
    }
    return SceneWriter.write(draft.headed(comments));
  }

  private SceneDraft asked(InputFile requestFile) {
    MotionPlanRequestReader request =
        new MotionPlanRequestReader(Yaml.read(requestFile), scene.robotState(), warnings);
    ArmDescription arm = armOf(request.state());
    Frames frames = new Frames(arm.model(), request.state().messages(), scene.fixedTransforms());
    Workcell cell = cellOf(arm, request.state(), frames, requestFile);
    NamedPose start = request.state().start(arm.model().robot());
    List<NamedPose> goals = request.goals(arm.model(), frames, cell.opening());

    double farthest = 2 * Math.max(USUAL_CLEARANCE, padding);
    EndpointClearance gaps =
        EndpointClearance.of(
            cell, Stream.concat(Stream.of(start), goals.stream()).toList(), farthest);
    double unpadded = Math.min(half(gaps.toBodies()), Math.max(USUAL_CLEARANCE, padding));
    double clearance =
        options.clearance().orElse(Math.max(unpadded, gaps.toBodies() > padding ? padding : 0));
    double selfClearance = half(gaps.toItself());
    boolean folded =
        options.clearance().isEmpty() && selfClearance < Math.min(clearance, USUAL_CLEARANCE);
    List<String> notes = new ArrayList<>(gaps.faults());
    notes.addAll(onClearance(clearance, "half of the gap at the start or goal"));
    if (options.clearance().isPresent() && gaps.toBodies() < Math.min(clearance, farthest)) {
      notes.add(
          "the start or goal has a gap of only "
              + millimetres(gaps.toBodies())
              + ", less than the clearance");
    }
    if (folded) {
      notes.add(
          "self_clearance is "
              + millimetres(selfClearance)
              + ", half of the gap at the start or goal");
    }
    notes.forEach(warnings);
    return new SceneDraft(
        cell,
        start,
        goals,
        List.of(),
        clearance,
        folded ? OptionalDouble.of(selfClearance) : OptionalDouble.empty(),
        notes.stream()
            .map(note -> "Note: " + note.replace(requestFile.name(), requestFile.shortName()) + ".")
            .toList());
  }

  private SceneDraft alone() {
    RobotState state = new RobotState(scene.robotState().stream().toList(), warnings);
    ArmDescription arm = armOf(state);
    Robot robot = arm.model().robot();
    Frames frames = new Frames(arm.model(), state.messages(), scene.fixedTransforms());
    FirstTask task =
        FirstTask.in(
            List.of(cellOf(arm, state, frames, sceneFile)),
            state.positions().isEmpty() ? Map.of() : Map.of("start", state.start(robot).q()),
            options.clearance().isPresent()
                ? List.of(options.clearance().getAsDouble())
                : FirstTask.clearances(Math.max(USUAL_CLEARANCE, padding)));
    SceneDraft draft = task.draft(task.cell(), warnings);
    List<String> notes = onClearance(draft.clearance(), "what the start has room for");
    notes.forEach(warnings);
    return draft.headed(notes.stream().map(note -> "Note: " + note + ".").toList());
  }

  private ArmDescription armOf(RobotState state) {
    String preset = "panda";
    if (options.arm().sources().isEmpty()) {
      preset = state.preset().orElse(preset);
      if (state.positions().isEmpty()) {
        warnings.accept(
            sceneFile.name() + ": names no arm, so a Panda is taken; name another with --robot");
      }
    }
    return ArmDescription.of(options.arm(), preset, warnings);
  }

  /** Files that an attached object names are looked for beside {@code stateFile}. */
  private Workcell cellOf(
      ArmDescription arm, RobotState state, Frames frames, InputFile stateFile) {
    Map<String, MoveItObject> objects = scene.objects(frames);
    List<Workcell.Obstacle> movable = new ArrayList<>();
    for (String id : new LinkedHashSet<>(options.movable())) {
      MoveItObject object = objects.remove(id);
      if (object == null) {
        throw new BadInputException(
            sceneFile.name()
                + ": no object has the id "
                + Text.quote(id)
                + Spelling.hint(id, objects.keySet()));
      }
      movable.add(UprightConverter.of(object, REACH));
    }
    double fingers = state.fingers(arm.model());
    return new Workcell(
        arm,
        fixedBodies(objects, scene.touches(arm.model().links())),
        movable,
        arm.model().fingers().isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(fingers),
        state.held(frames, fingers, stateFile));
  }

  /** How the clearance was chosen, and what became of the links' padding. */
  private List<String> onClearance(double clearance, String whyNarrow) {
    List<String> notes = new ArrayList<>();
    if (options.clearance().isEmpty()) {
      String why = clearance == USUAL_CLEARANCE ? "the default" : whyNarrow;
      notes.add(
          "clearance is "
              + millimetres(clearance)
              + ", "
              + (padding > 0 && clearance == padding ? "the widest of the links' padding" : why));
    }
    if (clearance < padding) {
      notes.add(
          "the links' padding of up to "
              + millimetres(padding)
              + " is not kept, since the clearance is less; to keep it, raise the clearance, and"
              + " move what is then too near or give it 'touches'");
    }
    return notes;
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

  private static String millimetres(double metres) {
    return Numbers.show(Math.rint(metres * 1e6) / 1e3) + " mm";
  }
}
