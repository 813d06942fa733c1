package dev.cover.internal.ros.execution;

/** What a run met. These are counted, so that the simulation cannot pass by doing nothing. */
enum Event {
  // What the node did.
  ARRIVED,
  BRAKED,
  FROZE,
  STOPPED_FOR_OBSTACLE,
  PLACED,
  PUT_BACK,
  RESUMED,
  MOVED_FROM_SCRATCH,

  // What the cell did.
  OVERSHOT,
  APPEARED,
  SHIFTED,
  SHIFTED_ON_SPOT,
  GRASPED_AFTER_SHIFT,
  SNATCHED,
  SLIPPED,
  HIDDEN,
  HIDDEN_AFTER_SLIP,
  POSE_WENT_STALE,
  FINGERS_STOPPED_IN_CARRY,
  CARRIED_WITHOUT_FINGER_STATES,
  GRIPPER_FAILED,
  GRIPPER_LATE,

  // What clients and people did.
  ASKED_WHILE_BUSY,
  ASKED_TO_MOVE_WHILE_HOLDING,
  GAVE_ARRANGEMENT,
  LEFT,
  SWAPPED,
  SWAPPED_WHILE_HOLDING,
  GUIDED,
  CLEARED_HAND,

  // What a judge let pass, because no node could have done better.
  EXCUSED_STEP,
  EXCUSED_UNCONFIRMED_STOP,
  EXCUSED_UNREPORTED_CONTACT,
  EXCUSED_LATE_CONTACT,
  EXCUSED_UNREPORTED_DROP
}
