package dev.cover.ros.execution;

import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.perception.Report;
import dev.cover.ros.planning.Course;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A course, with what it was found for.
 *
 * @param reports the obstacles, in the base frame and in the scene's order
 */
record Plan(Request request, List<Report> reports, Course course, long lookupNanos) {
  Answer answer(Verdict verdict, String message, Answer.@Nullable Run run) {
    return new Answer(verdict, message, course, lookupNanos, run);
  }
}
