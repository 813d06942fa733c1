package dev.cover.internal.ros.memory;

import dev.cover.internal.plan.Held;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.Request;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A refusal or a stop, with the question that {@code cover plan --batch} replays.
 *
 * @param isReverse whether the question is for the way back of a plain task
 * @param stage empty unless the arm was stopped
 * @param obstacles x, y, z and yaw, or null if absent. One of which nothing is known is left out
 * @param joints null if they are not known
 */
public record Refusal(
    Instant time,
    String task,
    Request request,
    boolean isReverse,
    ResultCode code,
    String stage,
    String message,
    Map<String, double @Nullable []> obstacles,
    double @Nullable [] joints,
    @Nullable Held held) {}
