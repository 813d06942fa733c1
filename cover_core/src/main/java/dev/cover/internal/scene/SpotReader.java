package dev.cover.internal.scene;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.scene.PickAndPlace.Spot;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Reads the {@code spots} of a pick or a place, and refuses those on which nothing could rest. */
final class SpotReader {
  /** A limit on input, which keeps the build and the bound on a lookup's work small. */
  private static final int MAX_SPOTS = 64;

  /** A spot with its {@code repeat} written out, and the name of the one below it, if any. */
  private record Entry(String name, Value value, double[] xyz, String below) {}

  private final Movable object;
  private final String support;
  private final List<Convex> cores;
  private final List<Entry> entries = new ArrayList<>();
  private final List<Spot> spots;

  /** The support's cores are in the frame of the spots. Only a place has chutes. */
  SpotReader(Value list, Movable object, String support, List<Convex> cores, boolean isPlace) {
    this.object = object;
    this.support = support;
    this.cores = cores;
    list.entries().forEach(SceneReader::checkName);
    list.entries().forEach((name, value) -> expand(name, value, isPlace));
    if (entries.isEmpty() || entries.size() > MAX_SPOTS) {
      throw list.error("needs from 1 to " + MAX_SPOTS + " of them, but has " + entries.size());
    }
    spots = entries.stream().map(this::spot).toList();
    for (int i = 0; i < spots.size(); i++) {
      checkBearers(i);
      checkRests(spots.get(i), entries.get(i).value());
    }
  }

  List<Spot> spots() {
    return spots;
  }

  /** A spot that is too tight is never used, so it is an error only if there is no other. */
  void checkPlay(Play play, Consumer<String> warnings) {
    int tight = 0;
    for (int i = 0; i < spots.size(); i++) {
      Value entry = entries.get(i).value();
      String shortage = play.shortage(spots.get(i).poses()).orElse(null);
      if (shortage != null && ++tight == spots.size()) {
        throw entry.error(shortage);
      } else if (shortage != null) {
        warnings.accept(entry.place() + ": " + shortage);
      }
      if (spots.get(i).isChute() && !isOverSupport(spots.get(i))) {
        warnings.accept(
            "%s: the chute is not over %s, so what is let go there may land among the others; move it"
                .formatted(entry.place(), Text.quote(support)));
      }
    }
  }

  /** A funnel has a hole, so it is enough to be within its outline. */
  private boolean isOverSupport(Spot spot) {
    return IntStream.range(0, 2)
        .allMatch(
            c -> {
              DoubleSummaryStatistics extent =
                  cores.stream()
                      .map(Convex::boxCorners)
                      .flatMapToDouble(
                          corners ->
                              IntStream.range(0, corners.length / 3)
                                  .mapToDouble(i -> corners[3 * i + c]))
                      .summaryStatistics();
              double rounding = cores.stream().mapToDouble(Convex::rounding).max().orElse(0);
              return extent.getMin() - rounding <= spot.xyz()[c]
                  && spot.xyz()[c] <= extent.getMax() + rounding;
            });
  }

  /** Whether an object lies deeper in some solids than a scene may be wrong by. */
  static boolean sinks(Movable object, double[] xyzYaw, List<Convex> support) {
    return gapWhenRaised(object, xyzYaw, PickAndPlace.MAX_RESTING_ERROR, support) == 0;
  }

  private static double gapWhenRaised(
      Movable object, double[] xyzYaw, double by, List<Convex> support) {
    double[] raised = {xyzYaw[0], xyzYaw[1], xyzYaw[2] + by, xyzYaw[3]};
    return Solids.gap(List.of(object.solidAt(raised)), support);
  }

  private void expand(String name, Value value, boolean isPlace) {
    List<String> keys = List.of("xyz", "yaw", "rests_on", "repeat", "chute");
    value.allowOnly(isPlace ? keys : keys.subList(0, 4)).get("xyz");
    double[] xyz = Measures.pose(value, Measures.CELL).apply(Vector3D.ZERO).toArray();
    Value repeat = value.find("repeat").orElse(null);
    if (repeat == null) {
      add(new Entry(name, value, xyz, ""));
      return;
    }
    Value counts = repeat.allowOnly("count", "pitch").get("count");
    int[] count =
        Arrays.stream(counts.numbers(3))
            .mapToInt(n -> Measures.count(counts, n, MAX_SPOTS))
            .toArray();
    if (count[0] * count[1] * count[2] > MAX_SPOTS) {
      throw counts.error(
          "makes %s spots; give at most %s".formatted(count[0] * count[1] * count[2], MAX_SPOTS));
    }
    double[] pitch = repeat.get("pitch").numbers(3);
    for (int c = 0; c < pitch.length; c++) {
      if (Measures.length(repeat.get("pitch"), pitch[c], Measures.OBJECT) == 0 && count[c] > 1) {
        throw repeat
            .get("pitch")
            .error("is 0 along an axis with several spots; give their distance");
      }
    }
    for (int n = 0; n < count[0] * count[1] * count[2]; n++) {
      int[] at = {n / (count[1] * count[2]), n / count[2] % count[1], n % count[2]};
      double[] shifted = new double[3];
      Arrays.setAll(shifted, c -> xyz[c] + at[c] * pitch[c]);
      String column = name + "_" + at[0] + "_" + at[1] + "_";
      add(new Entry(column + at[2], value, shifted, at[2] == 0 ? "" : column + (at[2] - 1)));
    }
  }

  private void add(Entry entry) {
    if (entries.stream().anyMatch(other -> other.name().equals(entry.name()))) {
      throw entry.value().error("there are two spots " + Text.quote(entry.name()) + "; rename one");
    }
    // The limit is checked at the end, so that the message can say how many there are.
    if (entries.size() < MAX_SPOTS * MAX_SPOTS) {
      entries.add(entry);
    }
  }

  private Spot spot(Entry entry) {
    List<String> names = entries.stream().map(Entry::name).toList();
    Value value = entry.value();
    Stream<String> bearers =
        entry.below().isEmpty()
            ? value.items("rests_on").stream().map(name -> name.oneOf(names, "spot"))
            : Stream.of(entry.below());
    return new Spot(
        entry.name(),
        entry.xyz(),
        Measures.angles(value, "yaw"),
        bearers.map(names::indexOf).distinct().toList(),
        value.find("chute").map(Value::flag).orElse(false));
  }

  private void checkBearers(int number) {
    Spot spot = spots.get(number);
    Value value = entries.get(number).value();
    if (!spot.restsOn().isEmpty()
        && (spot.isChute() || spot.restsOn().stream().anyMatch(i -> spots.get(i).isChute()))) {
      throw value.error("a chute neither bears a spot nor rests on one; remove 'chute', or that");
    }
    Set<Integer> seen = new HashSet<>();
    List<Integer> below = new ArrayList<>(spot.restsOn());
    while (!below.isEmpty()) {
      int next = below.removeLast();
      if (next == number) {
        throw value.error(Text.quote(spot.name()) + " would rest on itself; correct 'rests_on'");
      }
      below.addAll(seen.add(next) ? spots.get(next).restsOn() : List.of());
    }
  }

  private void checkRests(Spot spot, Value entry) {
    List<Spot> bearers = spot.restsOn().stream().map(spots::get).toList();
    List<Convex> under =
        Stream.concat(
                cores.stream(),
                bearers.stream().map(one -> object.solidAt(one.pose(one.yaw().middle()))))
            .toList();
    String base =
        bearers.isEmpty()
            ? Text.quote(support)
            : "the object on " + Text.quote(bearers.getFirst().name());
    boolean isStacked = !bearers.isEmpty() && entry.find("repeat").isPresent();
    Value xyz = isStacked ? entry.get("repeat").get("pitch") : entry.get("xyz");
    List<double[]> poses = spot.poses();
    String subject = "on " + Text.quote(spot.name()) + ", " + Text.quote(object.name()) + " would ";
    if (poses.stream().allMatch(pose -> sinks(object, pose, under))) {
      throw xyz.error(
          subject
              + "lie in "
              + base
              + "; raise z from "
              + Numbers.show(spot.xyz()[2])
              + " until it rests on it. It is the height of the object's frame");
    }
    if (!spot.isChute()
        && poses.stream()
            .allMatch(
                pose -> gapWhenRaised(object, pose, -PickAndPlace.MAX_RESTING_ERROR, under) > 0)) {
      throw xyz.error(
          subject
              + "float "
              + Play.millimetres(gapWhenRaised(object, poses.getFirst(), 0, under))
              + " from "
              + base
              + "; move the spot until it rests on it, name another support, or list the spots under it in 'rests_on'");
    }
  }
}
