package dev.cover.internal.ros.node;

import dev.cover.internal.text.Text;
import java.util.Locale;

/** What the doctor has found: a line for each check, and under a bad one what to do about it. */
final class Findings {
  /** Tuning: names from the graph are cut, so that one cannot fill the screen. */
  private static final int MAX_LINE = 600;

  private final StringBuilder report = new StringBuilder();
  private int problems;

  void ok(String subject, String found) {
    add("ok", subject, found);
  }

  /** The node works, but less well than it could, or the check could not be made. */
  void note(String subject, String found, String remedy) {
    add("note", subject, found);
    add("", "", remedy);
  }

  /** The node would refuse to move, or would move on a false assumption. */
  void problem(String subject, String found, String remedy) {
    problems++;
    add("PROBLEM", subject, found);
    add("", "", remedy);
  }

  boolean hasProblems() {
    return problems > 0;
  }

  static String milliseconds(double seconds) {
    return String.format(Locale.ROOT, "%.0f ms", 1000 * seconds);
  }

  @Override
  public String toString() {
    String count = problems == 1 ? "1 problem" : (problems == 0 ? "No" : problems) + " problems";
    return report + "\n" + count + " found. Nothing was moved.\n";
  }

  private void add(String level, String subject, String text) {
    report.append(
        String.format(
            Locale.ROOT, "%-8s%-14s%s%n", level, subject, Text.printable(text, MAX_LINE)));
  }
}
