package dev.cover.internal.description;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Unbuilt checkouts side by side: a maker's arm of two joints, and a cell that uses it. */
public final class Workspace {
  public static final String URDF = "cells/bench/bench_cell/urdf/cell.urdf.xacro";
  public static final String SRDF = "package://bench_moveit_config/config/cell.srdf.xacro";

  private final Path root;

  /** Writes them deep inside {@code folder}, so that no search for packages leaves it. */
  public Workspace(Path folder) throws IOException {
    // As ./cover does, so that xacro is installed if the machine has none.
    System.setProperty("cover.home", "..");
    root = Files.createDirectories(folder.resolve("home/my robots/ws/src")).toRealPath();
    addArm();
    addCell();
  }

  public Path root() {
    return root;
  }

  public Path write(String name, String text) throws IOException {
    Path file = root.resolve(name).normalize();
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  public Path addPackage(String folder, String name) throws IOException {
    return write(folder + "/package.xml", "<package><name>" + name + "</name></package>")
        .getParent();
  }

  /** A xacro file's text. */
  public static String robot(String name, String body) {
    return "<robot name='%s' xmlns:xacro='http://www.ros.org/wiki/xacro'>%s</robot>"
        .formatted(name, body);
  }

  private void addArm() throws IOException {
    addPackage("Boom_ROS2", "boom_description");
    write("Boom_ROS2/drive.yaml", "speed: 1.5");
    write(
        "Boom_ROS2/meshes/tip.obj",
        "v 0 0 0\nv .2 0 0\nv 0 .03 0\nv 0 0 .03\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
    write(
        "Boom_ROS2/urdf/boom.xacro",
        robot(
            "boom",
            """
            <xacro:arg name="travel" default="3"/>
            <xacro:arg name="drive" default="$(find boom_description)/drive.yaml"/>
            <xacro:macro name="part" params="name xyz *shape">
              <link name="$(arg prefix)${name}">
                <collision><origin xyz="${xyz}"/><geometry><xacro:insert_block name="shape"/></geometry></collision>
              </link>
            </xacro:macro>
            <xacro:macro name="join" params="name type parent child xyz">
              <joint name="$(arg prefix)${name}" type="${type}">
                <parent link="$(arg prefix)${parent}"/><child link="$(arg prefix)${child}"/>
                <origin xyz="${xyz}"/><axis xyz="0 0 1"/>
                <limit lower="-$(arg travel)" upper="$(arg travel)" effort="9"
                       velocity="${xacro.load_yaml(xacro.arg('drive'))['speed']}"/>
              </joint>
            </xacro:macro>
            <xacro:part name="post" xyz="0 0 0.14"><cylinder radius="0.04" length="0.28"/></xacro:part>
            <xacro:part name="upper" xyz="0.15 0 0"><box size="0.3 0.04 0.04"/></xacro:part>
            <xacro:part name="fore" xyz="0 0 0"><mesh filename="package://boom_description/meshes/tip.obj"/></xacro:part>
            <link name="$(arg prefix)flange"/>
            <link name="$(arg prefix)camera"/>
            <xacro:join name="swing" type="revolute" parent="post" child="upper" xyz="0 0 0.31"/>
            <xacro:join name="elbow" type="revolute" parent="upper" child="fore" xyz="0.3 0 0.03"/>
            <xacro:join name="wrist" type="fixed" parent="fore" child="flange" xyz="0.2 0 0"/>
            <xacro:join name="bracket" type="fixed" parent="upper" child="camera" xyz="0 0 0.1"/>
            """));
  }

  private void addCell() throws IOException {
    addPackage("cells/bench/bench_cell", "bench_cell");
    write(
        URDF,
        robot(
            "bench",
            """
            <xacro:arg name="prefix" default=""/>
            <xacro:include filename="$(find boom_description)/urdf/boom.xacro"/>
            """));
    addPackage("cells/bench/bench_moveit_config", "bench_moveit_config");
    write(
        "cells/bench/bench_moveit_config/config/cell.srdf.xacro",
        robot(
            "bench",
            """
            <xacro:arg name="prefix" default=""/>
            <xacro:property name="p" value="$(arg prefix)"/>
            <group name="arm"><chain base_link="${p}post" tip_link="${p}flange"/></group>
            <group_state name="left" group="arm">
              <joint name="${p}elbow" value="0.5"/><joint name="${p}swing" value="${pi / 4}"/>
            </group_state>
            <group_state name="home" group="arm">
              <joint name="${p}swing" value="-1"/><joint name="${p}elbow" value="0"/>
            </group_state>
            <disable_collisions link1="${p}post" link2="${p}upper"/>
            <disable_collisions link1="${p}upper" link2="${p}fore"/>
            """));
  }
}
