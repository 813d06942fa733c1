package dev.cover.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.cover.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.yaml.snakeyaml.Yaml;

/** The JSON Schema, as an outside validator reads it, agrees with the scene reader. */
class SchemaTest {
  private static final ObjectMapper YAML = new YAMLMapper();
  private static final Path FILE = Path.of("../config/scene.schema.json");
  private static final Set<String> NAMED =
      Set.of("fixed", "movable", "poses", "tasks", "packages", "args", "grasps", "spots");
  private static final Path PICK_AND_PLACE = Path.of("../config/scenes/fetch-table.yaml");
  private static final String EVERY_KEY =
      """
      robot:
        urdf: ../urdf/panda.urdf
        srdf: ../urdf/panda.srdf
        limits: panda
        tool: panda_hand_tcp
        packages: {cover_ros: ..}
        args: {hand: true}
      controller:
        stiffness: [600, 600, 600, 600, 250, 150, 50]
        damping: [30, 30, 30, 30, 10, 10, 5]
        feedforward: true
      clearance: 0.005
      self_clearance: "1e-3"
      fixed:
        a: {box: {size: [1, 1, 0.1]}, xyz: [0, 0, -1], rpy: [0, 0, 1], touches: [panda_link0]}
        b: {mesh: {file: ../urdf/meshes/hand.stl, scale: [1, 2, 1]}, xyz: [1, 1, 1]}
        c: {mesh: {vertices: [[0, 0, 0], [1, 0, 0], [0, 1, 0]], faces: [[0, 1, 2]]}, xyz: [2, 0, 0]}
      movable:
        d: {sphere: {radius: 0.1}, region: {x: [0, 1], y: 0, z: 0, yaw: [0, 1]}, tolerance: 0.01, mass: 1}
      poses:
        e: {joints: [0, 0, 0, -1, 0, 1, 0]}
        f: {tool: {xyz: [0.5, 0, 0.5], rpy: [3, 0, 0]}}
      tasks:
        g:
          from: [e]
          to: f
          fingers: 0.02
          holding: {cylinder: {radius: 0.01, height: 0.1}, xyz: [0, 0, 0], rpy: [0, 0, 0], mass: 0.2}
      """;

  private static JsonSchema schema;

  @BeforeAll
  static void load() throws IOException {
    schema =
        JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(Files.readString(FILE));
  }

  @ParameterizedTest
  @MethodSource("dev.cover.internal.scene.ShippedScenesTest#scenes")
  void acceptsTheShippedScenes(Path file) throws IOException {
    // Jackson would leave anchors and merges unresolved.
    assertThat(schema.validate(YAML.valueToTree(new Yaml().load(Files.readString(file)))))
        .isEmpty();
  }

  @Test
  void offersTheKeysThatTheReaderTakes() throws IOException {
    ObjectNode scene = (ObjectNode) YAML.readTree(EVERY_KEY);
    ((ObjectNode) scene.at("/tasks/g")).putArray("without").add("a");
    Set<String> offered = new TreeSet<>();
    for (JsonNode properties :
        new ObjectMapper().readTree(FILE.toFile()).findValues("properties")) {
      collectOffered(properties, offered);
    }
    Set<String> used = new TreeSet<>();
    forEachKey(scene, "", (parent, key) -> used.add(key));
    JsonNode fetching = YAML.readTree(PICK_AND_PLACE.toFile());
    ((ObjectNode) fetching.findValue("place")).putArray("snug").add("table");
    forEachKey(fetching, "", (parent, key) -> used.add(key));
    ObjectNode job = (ObjectNode) YAML.readTree(Path.of("../config/scenes/job-tray.yaml").toFile());
    job.set("workcell", YAML.readTree("{x: [-1, 1], y: [-1, 1], z: [-1, 1]}"));
    ((ObjectNode) job.findValue("pocket")).put("chute", false).putArray("rests_on");
    forEachKey(job, "", (parent, key) -> used.add(key));
    forEachKey(job.at("/tasks/pack/moves/0"), "", (parent, key) -> used.add(key));
    assertThat(schema.validate(job)).isEmpty();
    assertThat(readerAccepts(job)).isTrue();
    assertThat(schema.validate(fetching)).isEmpty();
    assertThat(offered).isEqualTo(used);
    assertThat(schema.validate(scene)).isEmpty();
    assertThat(readerAccepts(scene)).isTrue();
  }

  @Test
  void agreesWhenAnyKeyIsLeftOutMisspeltOrGivenAWrongValue() throws IOException {
    ObjectNode scene = (ObjectNode) YAML.readTree(EVERY_KEY);
    forEachKey(
        scene,
        "",
        (parent, key) -> {
          JsonNode value = parent.remove(key);
          assertAgreement(scene, "without " + key);
          parent.set(key + "z", value);
          assertAgreement(scene, "misspelt " + key);
          parent.remove(key + "z");
          parent.put(key, true);
          assertAgreement(scene, key + ": true");
          parent.set(key, value);
        });
  }

  /** Keys are not left out here, since a grasp that then misses is beyond a schema. */
  @Test
  void agreesWhenAKeyOfAPickAndPlaceIsMisspeltOrGivenAWrongValue() throws IOException {
    JsonNode scene = YAML.readTree(PICK_AND_PLACE.toFile());
    forEachKey(
        scene.get("tasks"),
        "tasks",
        (parent, key) -> {
          JsonNode value = parent.get(key);
          parent.set(key + "z", value);
          assertAgreement(scene, "misspelt " + key);
          parent.remove(key + "z");
          parent.put(key, true);
          assertAgreement(scene, key + ": true");
          parent.set(key, value);
        });
  }

  private static void assertAgreement(JsonNode scene, String change) {
    assertThat(schema.validate(scene).isEmpty()).as(change).isEqualTo(readerAccepts(scene));
  }

  private static boolean readerAccepts(JsonNode scene) {
    try {
      TestScenes.parse(scene.toString());
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  private static void collectOffered(JsonNode properties, Set<String> offered) {
    properties.fieldNames().forEachRemaining(offered::add);
    properties.forEach(p -> p.findValues("properties").forEach(in -> collectOffered(in, offered)));
  }

  /** Visits the format's keys, and not the names that a user chooses. */
  private static void forEachKey(
      JsonNode node, String parentKey, BiConsumer<ObjectNode, String> visit) {
    if (node instanceof ObjectNode object) {
      for (String key : object.properties().stream().map(Map.Entry::getKey).toList()) {
        if (!NAMED.contains(parentKey)) {
          visit.accept(object, key);
        }
        forEachKey(object.get(key), key, visit);
      }
    }
  }
}
