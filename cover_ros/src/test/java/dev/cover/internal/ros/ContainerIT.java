package dev.cover.internal.ros;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.URI;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.Container.ExecResult;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.utility.MountableFile;

/**
 * Builds docker/Dockerfile, and so the colcon packages, and calls the node from a second container.
 * The last stage holds no source. {@code ./cover test container} provides the engine and the base.
 */
class ContainerIT {
  private static final Path PROJECT = Path.of("..").toAbsolutePath().normalize();
  private static final List<String> CONTEXT =
      List.of(
          "LICENSE",
          "NOTICE",
          "cover",
          "config",
          "cover_msgs",
          "cover_ros/CMakeLists.txt",
          "cover_ros/package.xml",
          "cover_ros/bin",
          "cover_ros/python",
          "docker",
          "launch",
          "scripts",
          "urdf");

  private static final String SERVE =
      "cover build /opt/cover/share/cover_ros/config/demo.yaml -o /tmp/demo.cover --target 0.5"
          + " && exec cover node --ros-args -p roadmap:=/tmp/demo.cover";

  @Test
  void anotherContainerGetsAPlan() throws Exception {
    String engine = System.getenv("DOCKER_HOST");
    String base = System.getenv("COVER_TEST_BASE");
    assumeTrue(engine != null && base != null, "no container engine or base image");
    requireAnswer(URI.create(engine));

    String image = build(base);
    try {
      callAcrossContainers(image);
    } finally {
      DockerClientFactory.instance().client().removeImageCmd(image).withForce(true).exec();
    }
  }

  /** Otherwise Testcontainers would go on to look for an engine that nobody named. */
  private static void requireAnswer(URI engine) throws IOException {
    SocketAddress address =
        engine.getScheme().equals("unix")
            ? UnixDomainSocketAddress.of(engine.getPath())
            : new InetSocketAddress(engine.getHost(), engine.getPort());
    SocketChannel.open(address).close();
  }

  private static String build(String base) {
    var image = new ImageFromDockerfile("localhost/cover-test-" + UUID.randomUUID(), false);
    CONTEXT.forEach(name -> image.withFileFromPath(name, PROJECT.resolve(name)));
    return image
        .withFileFromPath("lib/cover.jar", PROJECT.resolve("cover_ros/target/cover.jar"))
        .withFileFromPath("Dockerfile", PROJECT.resolve("docker/Dockerfile"))
        .withBuildArgs(
            Map.of("BASE", base, "JAR_BASE", base, "BUILD_PACKAGES", "", "RUN_PACKAGES", ""))
        .withBuildImageCmdModifier(command -> command.withNetworkMode("none").withPull(false))
        .get();
  }

  private static void callAcrossContainers(String image) throws Exception {
    try (var node = container(image);
        var client = container(image)) {
      node.withCommand("bash", "-c", SERVE)
          .waitingFor(
              Wait.forLogMessage("(?s).*ready.*", 1).withStartupTimeout(Duration.ofMinutes(2)))
          .start();
      client
          .withNetworkMode("container:" + node.getContainerId())
          .withCopyFileToContainer(
              MountableFile.forClasspathResource("container_client.py"), "/tmp/client.py")
          .withCommand("sleep", "infinity")
          .start();

      ExecResult answer =
          client.execInContainer("/opt/cover/entrypoint.sh", "python3", "/tmp/client.py");

      assertThat(answer.getStdout())
          .as("client: %s%nnode: %s", answer.getStderr(), node.getLogs())
          .startsWith("True home over_tray panda_joint1 panda_joint2");
    }
  }

  /** The two share a loopback but no memory, so DDS must use UDP. */
  private static GenericContainer<?> container(String image) {
    GenericContainer<?> container = new GenericContainer<>(image);
    container.withImagePullPolicy(_ -> false);
    container.withNetworkMode("none").withEnv("FASTDDS_BUILTIN_TRANSPORTS", "UDPv4");
    return container;
  }
}
