package dev.cover.internal.cycle;

import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.plan.Contacts;
import dev.cover.internal.roadmap.SnappedPose;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Contacts that keep their last answer for each thing, since a search asks again for every checker,
 * and most objects have not moved. Threads may race on it, and then make equal answers.
 */
final class RememberedContacts implements Contacts {
  private record Bodies(double heldExcess, Obstacles obstacles) {}

  private record Standing(double[] xyzYaw, double excess, double heldExcess, Obstacles obstacles) {}

  private final Contacts contacts;
  private final @Nullable Standing[] objects;
  private @Nullable Bodies bodies;

  RememberedContacts(Contacts contacts, int objects) {
    this.contacts = contacts;
    this.objects = new Standing[objects];
  }

  @Override
  public Obstacles fixed(double heldExcess) {
    Bodies known = bodies;
    if (known == null || known.heldExcess() != heldExcess) {
      known = new Bodies(heldExcess, contacts.fixed(heldExcess));
      bodies = known;
    }
    return known.obstacles();
  }

  @Override
  public Obstacles object(int number, SnappedPose pose, double heldExcess) {
    Standing known = objects[number];
    if (known == null
        || known.excess() != pose.excess()
        || known.heldExcess() != heldExcess
        || !Arrays.equals(known.xyzYaw(), pose.xyzYaw())) {
      known =
          new Standing(
              pose.xyzYaw().clone(),
              pose.excess(),
              heldExcess,
              contacts.object(number, pose, heldExcess));
      objects[number] = known;
    }
    return known.obstacles();
  }

  @Override
  public boolean isAtHand(int number) {
    return contacts.isAtHand(number);
  }
}
