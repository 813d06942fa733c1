package dev.cover.internal.collision;

import dev.cover.internal.description.SrdfSource;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.List;

/** Says what can be done about a contact. It offers only what would work there. */
public final class ContactAdvice {
  private ContactAdvice() {}

  /**
   * The contact and its remedies, such as "panda_hand touches table. Move the pose, or move table".
   *
   * @param first the remedy that the caller knows of, such as "Move the pose"
   */
  public static String on(Contact contact, String first, Scene scene, Task task) {
    return on(contact, first, srdfOf(scene), task.arm(), task.fixed());
  }

  /** The same for a cell that is no scene yet. */
  public static String on(
      Contact contact, String first, SrdfSource srdf, Arm arm, List<FixedBody> fixed) {
    return contact.describe() + ". " + remedies(contact, first, srdf, arm, fixed);
  }

  /**
   * The remedy for a contact that refuses a question, as a sentence. The obstacles are then where
   * they were reported, so moving one needs no new roadmap.
   *
   * @param isWhereArmIs whether it is at the arm's own position, and not at a pose of the task
   */
  public static String atQuery(Contact contact, boolean isWhereArmIs, Scene scene, Task task) {
    String jog = "Jog the arm clear";
    if (scene.movable().stream().anyMatch(obstacle -> obstacle.name().equals(contact.other()))) {
      boolean mayJog = isWhereArmIs && moves(contact.link(), task.arm());
      return (mayJog ? jog + ", or move " : "Move ") + contact.other() + " away";
    }
    return remedies(
        contact, isWhereArmIs ? jog : "Move the pose", srdfOf(scene), task.arm(), task.fixed());
  }

  private static String remedies(
      Contact contact, String first, SrdfSource srdf, Arm arm, List<FixedBody> fixed) {
    List<String> remedies =
        new ArrayList<>(moves(contact.link(), arm) ? List.of(first) : List.of());
    String link = contact.link();
    String other = contact.other();
    boolean isHeld = link.equals(Arm.Part.HELD);
    List<FixedBody> bodies = fixed.stream().filter(b -> b.name().equals(other)).toList();
    boolean isArm = arm.parts().stream().anyMatch(part -> part.link().equals(other));
    boolean isApart = contact.gap() >= Margins.ROUNDING;
    if (other.equals(Contact.UPRIGHT)) {
      remedies.add("turn the object in the hand");
      remedies.add("raise max_tilt");
    } else if (!bodies.isEmpty()) {
      remedies.add("move " + other + (bodies.getFirst().isLink() ? " in the URDF" : ""));
      if (isApart) {
        remedies.add("lower the clearance");
      }
      // An SRDF's line for a link that seats the joint covers the seat alone.
      boolean isSeat = isArm || bodies.stream().anyMatch(body -> body.touches().contains(link));
      if (!isHeld && !bodies.getFirst().isLink()) {
        remedies.add("if they may touch, list " + link + " in the 'touches' of " + other);
      } else if (!isHeld && !isSeat) {
        remedies.add(srdfLine(contact, srdf));
      }
    } else if (isArm) {
      if (isApart) {
        remedies.add("lower self_clearance");
      }
      if (isHeld) {
        remedies.add("move the object in the hand");
      } else if (srdf != SrdfSource.PRESET) {
        remedies.add(srdfLine(contact, srdf));
      }
    } else {
      remedies.add("move or shrink the region of " + other);
      if (isApart) {
        remedies.add("lower the clearance or its tolerance");
      }
    }
    String last = remedies.isEmpty() ? first : remedies.removeLast();
    String all = remedies.isEmpty() ? last : String.join(", ", remedies) + ", or " + last;
    return Character.toUpperCase(all.charAt(0)) + all.substring(1);
  }

  /** No other pose or path takes the base out of a contact. */
  private static boolean moves(String link, Arm arm) {
    return arm.parts().stream().noneMatch(part -> part.link().equals(link) && part.frame() == 0);
  }

  private static SrdfSource srdfOf(Scene scene) {
    if (!SceneReader.namesRobotFiles(scene)) {
      return SrdfSource.PRESET;
    }
    return SceneReader.selfClearanceWithoutSrdf(scene).isPresent()
        ? SrdfSource.NONE
        : SrdfSource.FILE;
  }

  private static String srdfLine(Contact contact, SrdfSource srdf) {
    return "if they may touch, %s <disable_collisions link1=\"%s\" link2=\"%s\" reason=\"User\"/>"
        .formatted(
            srdf == SrdfSource.NONE
                ? "give robot.srdf a file that lists every pair that may, this one as"
                : "add this line to the SRDF:",
            contact.other(),
            contact.link());
  }
}
