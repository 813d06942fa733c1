package dev.cover.internal.ros.node;

import dev.cover.BadInputException;
import dev.cover.internal.geometry.KernelChoice;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.RclException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.logging.log4j.LogManager;

/** Runs the node until SIGINT or SIGTERM. */
public final class NodeMain {
  private static final int DONE = 0;
  private static final int BAD_INPUT = 2;
  private static final int FAULT = 70;
  private static final String USAGE =
      """
      Usage: cover node --ros-args -p roadmap:=FILE [-p NAME:=VALUE]... [-r FROM:=TO]...
      Runs the ROS 2 node, which serves ~/plan and ~/move. It takes ROS's usual arguments.

      Parameters:
      """;

  private NodeMain() {}

  /**
   * Serves until a signal comes, then brakes any motion and ends the process with status 0.
   *
   * @param arguments {@code --ros-args} and what follows it
   * @return the exit status, if the node could not start
   */
  public static int run(String[] arguments) {
    if (arguments.length > 0 && List.of("--help", "-h").contains(arguments[0])) {
      System.out.print(USAGE + NodeParameters.help());
      return DONE;
    }
    KernelChoice.defer();
    CountDownLatch signalled = new CountDownLatch(1);
    CompletableFuture<Integer> status = new CompletableFuture<>();
    // After a signal the JVM would exit with 130, which launch reports as a death.
    Thread onSignal =
        new Thread(
            () -> {
              signalled.countDown();
              Runtime.getRuntime().halt(status.join());
            });
    Runtime.getRuntime().addShutdownHook(onSignal);
    // A node that has lost a thread, perhaps the one that watches the arm, must not go on.
    AtomicBoolean hasFailed = new AtomicBoolean();
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, fault) -> {
          hasFailed.set(true);
          signalled.countDown();
          LogManager.getLogger().error("{} failed, so the node stops", thread.getName(), fault);
        });
    try {
      int served = serve(arguments, signalled);
      status.complete(hasFailed.get() ? FAULT : served);
    } finally {
      status.complete(FAULT);
    }
    return status.join();
  }

  private static int serve(String[] arguments, CountDownLatch signalled) {
    try (Node node = new Node("cover", arguments);
        CoverNode cover = new CoverNode(node)) {
      cover.start();
      signalled.await();
      return DONE;
    } catch (BadInputException | RclException problem) {
      System.err.println("cover node: " + problem.getMessage());
      return BAD_INPUT;
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return DONE;
    }
  }
}
