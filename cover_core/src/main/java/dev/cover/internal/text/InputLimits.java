package dev.cover.internal.text;

import dev.cover.BadInputException;
import java.util.Locale;

/** Bounds on what is read, far above real use. Past one, the input is refused at once. */
public enum InputLimits {
  TEXT_BYTES(16 << 20, "bytes in a text file"),
  MESH_BYTES(256 << 20, "bytes in a mesh file"),
  LINE_CHARACTERS(1 << 20, "characters in a line"),
  NESTING(64, "levels of nesting"),
  VALUES(2_000_000, "values, with aliases expanded"),
  TRIANGLES(1_000_000, "triangles in a mesh"),
  SCENE_TRIANGLES(4_000_000, "triangles in a scene"),
  CONCAVE_CORNERS(1_000, "corners in a concave face"),
  MOVABLE(64, "movable obstacles"),
  FIXED(10_000, "fixed bodies"),
  POSES(1_000, "poses"),
  TASKS(100, "tasks"),
  LINKS(1_000, "links"),
  PARTS(500, "collision elements"),
  JOINTS(32, "moving joints between the base and the tool"),
  WAYPOINTS(200_000, "waypoints");

  private final int most;
  private final String what;

  InputLimits(int most, String what) {
    this.most = most;
    this.what = what;
  }

  public int most() {
    return most;
  }

  /** Refuses a count that is past the limit, naming {@code place}. */
  public void check(long count, String place) {
    if (count > most) {
      throw exceeded(place);
    }
  }

  /** The refusal for input at {@code place} that is past the limit. */
  public BadInputException exceeded(String place) {
    return new BadInputException(
        String.format(Locale.ROOT, "%s: past the limit of %,d %s", place, most, what));
  }
}
