package dev.cover.internal.store;

import dev.cover.internal.robot.Linkage;
import dev.cover.internal.store.proto.Stored;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** Stores how the fingers move, and refuses on reading what no URDF could give. */
final class LinkageCodec {
  private LinkageCodec() {}

  static Stored.Linkage encode(Linkage linkage) {
    Stored.Linkage.Builder stored =
        Stored.Linkage.newBuilder()
            .addRange(linkage.least())
            .addRange(linkage.most())
            .setLever(linkage.lever());
    new TreeMap<>(linkage.followers())
        .forEach(
            (joint, follower) ->
                stored.addFollowers(
                    Stored.Follower.newBuilder()
                        .setJoint(joint)
                        .setMultiplier(follower.multiplier())
                        .setOffset(follower.offset())));
    return stored.build();
  }

  static Linkage decode(Stored.Linkage stored) {
    double[] range = ProtoFields.doubles(stored.getRangeList(), 2);
    ProtoFields.require(range[0] <= range[1], "the fingers' range is reversed");
    ProtoFields.require(ProtoFields.finite(stored.getLever()) > 0, "the fingers have no lever");
    Map<String, Linkage.Follower> followers = new TreeMap<>();
    for (Stored.Follower follower : stored.getFollowersList()) {
      followers.put(
          follower.getJoint(),
          new Linkage.Follower(
              ProtoFields.finite(follower.getMultiplier()),
              ProtoFields.finite(follower.getOffset())));
    }
    return new Linkage(
        range[0], range[1], stored.getLever(), Collections.unmodifiableMap(followers));
  }
}
