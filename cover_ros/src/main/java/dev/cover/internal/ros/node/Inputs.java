package dev.cover.internal.ros.node;

import dev.cover.internal.ros.execution.Clocks;
import dev.cover.internal.ros.execution.Settings;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Perception;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.perception.Transforms;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.MessageType;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.Qos;
import dev.cover.internal.ros.rcl.Subscription;
import dev.cover.internal.scene.Movable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/** Subscribes to poses, transforms and joint states. All of it runs on one loop. */
final class Inputs {
  private static final Logger LOG = LogManager.getLogger();
  private static final String TF = "tf2_msgs/msg/TFMessage";
  private static final String DETECTIONS = "vision_msgs/msg/Detection3DArray";
  private static final Pattern TOPIC_WORD = Pattern.compile("(?!.*__)[A-Za-z_]\\w{0,127}");
  private static final long COMPLAINT_PERIOD = TimeUnit.SECONDS.toNanos(5);

  /** Messages may each hold only some joints or obstacles, so the newest alone is not enough. */
  private static final Qos SENSOR = Qos.bestEffort(100);

  private final Node node;
  private final EventLoop loop;
  private final UnaryOperator<String> ownTopic;
  private final Transforms transforms = new Transforms();
  private final Perception perception = new Perception(transforms, () -> clock().getAsLong());
  private final JointStates jointStates = new JointStates();
  private final RosClock clock;
  private final Map<String, Subscription> poseTopics = new HashMap<>();
  private final Map<String, Long> lastComplaints = new HashMap<>();
  private volatile Set<String> counted = Set.of();

  /** The classes with a count of which ~/obstacles has spoken. */
  private final Set<String> listed = new HashSet<>();

  private volatile Detections detections = new Detections(List.of());

  /**
   * Subscribes at once.
   *
   * @param ownTopic gives the name under which to listen for a topic that begins with {@code ~/}
   */
  Inputs(Node node, EventLoop loop, String jointStatesTopic, UnaryOperator<String> ownTopic) {
    this.ownTopic = ownTopic;
    this.node = node;
    this.loop = loop;
    clock =
        new RosClock(
            node,
            loop,
            () -> {
              perception.forget();
              jointStates.forget();
              transforms.forgetMoving();
            });
    listen("sensor_msgs/msg/JointState", jointStatesTopic, SENSOR, this::onJointState);
    listen("cover_msgs/msg/ObstacleArray", "~/obstacles", SENSOR, this::onObstacles);
    if (isInstalled(DETECTIONS, "~/detections is not offered")) {
      listen(DETECTIONS, "~/detections", SENSOR, this::onDetections);
    }
    if (isInstalled(TF, "poses must be in the robot's base frame")) {
      listen(TF, "/tf", SENSOR, message -> onTransforms(message, false));
      listen(TF, "/tf_static", new Qos(true, true, 100), message -> onTransforms(message, true));
    }
  }

  /** Whether an optional type is there. If it is not, the log says so, with what follows. */
  static boolean isInstalled(String type, String consequence) {
    boolean isInstalled = MessageType.isInstalled(type);
    if (!isInstalled) {
      LOG.info("{} is not installed: {}", type.substring(0, type.indexOf('/')), consequence);
    }
    return isInstalled;
  }

  /** Franka's gripper publishes its fingers apart from the arm's joints. */
  void listenToGripper(String name) {
    listen("sensor_msgs/msg/JointState", name + "/joint_states", SENSOR, this::onJointState);
  }

  Perception perception() {
    return perception;
  }

  RosClock clock() {
    return clock;
  }

  WorldStateMonitor world(Settings settings) {
    return new WorldStateMonitor(
        perception, jointStates, new Clocks(clock, System::nanoTime), settings);
  }

  /** Offers a pose topic for each of these obstacles that has no count, and no others. */
  void follow(List<Movable> obstacles) {
    detections = new Detections(obstacles);
    counted =
        obstacles.stream()
            .filter(Movable::isCounted)
            .map(Movable::className)
            .collect(Collectors.toSet());
    List<String> names =
        obstacles.stream().filter(one -> !one.isCounted()).map(Movable::name).toList();
    loop.post(
        () -> {
          for (String name : List.copyOf(poseTopics.keySet())) {
            if (!names.contains(name)) {
              Objects.requireNonNull(poseTopics.remove(name)).close();
            }
          }
          names.stream().filter(name -> !poseTopics.containsKey(name)).forEach(this::listenForPose);
        });
  }

  private void listenForPose(String name) {
    if (!TOPIC_WORD.matcher(name).matches()) {
      LOG.info("'{}' cannot be part of a topic's name, so it has no ~/pose topic", name);
      return;
    }
    Consumer<Message> onPose =
        message -> {
          Message header = message.get("header");
          Stamp stamp = MessageConversions.stamp(header, clock.getAsLong());
          Pose pose = MessageConversions.pose(message.get("pose"));
          onReport(new ObstacleObservation(name, header.getString("frame_id"), pose, stamp));
        };
    poseTopics.put(name, listen("geometry_msgs/msg/PoseStamped", "~/pose/" + name, SENSOR, onPose));
  }

  private Subscription listen(String type, String topic, Qos qos, Consumer<Message> callback) {
    String name = topic.startsWith("~/") ? ownTopic.apply(topic) : topic;
    return node.createSubscription(loop, type, name, qos, callback);
  }

  private void onObstacles(Message array) {
    for (ObstacleObservation report :
        ObstacleObservation.gather(
            MessageConversions.observations(array, clock.getAsLong()), counted::contains)) {
      if (counted.contains(report.name())) {
        listed.add(report.name());
      }
      onReport(report);
    }
  }

  /** A detector has no way to say that it sees none of a class but to leave it out. */
  private void onDetections(Message array) {
    long now = clock.getAsLong();
    List<ObstacleObservation> reports =
        ObstacleObservation.gather(detections.read(array, now), counted::contains);
    reports.forEach(this::onReport);
    for (String name : counted) {
      if (!listed.contains(name)
          && reports.stream().noneMatch(report -> report.name().equals(name))) {
        onReport(
            new ObstacleObservation(
                name, "", null, MessageConversions.stamp(array.get("header"), now)));
      }
    }
  }

  private void onReport(ObstacleObservation observation) {
    if (!perception.add(observation)) {
      complain("ignoring the pose of '{}': the scene has no such obstacle", observation.name());
    }
  }

  private void onJointState(Message state) {
    List<String> names = state.getStrings("name");
    if (state.size("position") == names.size()) {
      Stamp stamp = MessageConversions.stamp(state.get("header"), clock.getAsLong());
      jointStates.add(names, index -> state.getDouble("position", index), stamp);
    } else {
      complain("ignoring a joint state without one position for each of {}", names);
    }
  }

  private void onTransforms(Message message, boolean isStatic) {
    long now = clock.getAsLong();
    for (int i = 0; i < message.size("transforms"); i++) {
      Message link = message.at("transforms", i);
      Message header = link.get("header");
      Message transform = link.get("transform");
      Pose X_PF = MessageConversions.pose(transform.get("translation"), transform.get("rotation"));
      String child = link.getString("child_frame_id");
      Stamp stamp = MessageConversions.stamp(header, now);
      if (!transforms.add(header.getString("frame_id"), child, X_PF, stamp, isStatic)) {
        complain("ignoring a transform of '{}' that is not rigid or has no proper frames", child);
      }
    }
  }

  /** A faulty publisher at 1 kHz must not fill the log. */
  private void complain(String format, Object subject) {
    long now = System.nanoTime();
    Long last = lastComplaints.get(format);
    if (last == null || now - last > COMPLAINT_PERIOD) {
      lastComplaints.put(format, now);
      LOG.warn(format, subject);
    }
  }
}
