package dev.cover.internal.ros.execution;

import dev.cover.internal.ros.gripper.Gripper;
import dev.cover.internal.ros.memory.Memory;

/** What a plan is run with. */
public record Devices(
    WorldStateMonitor world, Controller controller, Gripper gripper, Memory memory) {}
