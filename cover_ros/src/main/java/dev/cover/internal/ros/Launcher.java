package dev.cover.internal.ros;

import dev.cover.internal.cli.Main;
import dev.cover.internal.ros.node.Doctor;
import dev.cover.internal.ros.node.NodeMain;
import java.util.Arrays;
import java.util.Locale;

/** The jar's entry point: runs the node, the doctor or any other command. */
public final class Launcher {
  private Launcher() {}

  public static void main(String[] args) {
    if (args.length > 0 && (args[0].equals("node") || args[0].equals("doctor"))) {
      Locale.setDefault(Locale.ROOT);
      // ROS has its own grammar for arguments.
      String[] arguments = Arrays.copyOfRange(args, 1, args.length);
      System.exit(args[0].equals("node") ? NodeMain.run(arguments) : Doctor.run(arguments));
    }
    Main.main(args);
  }
}
