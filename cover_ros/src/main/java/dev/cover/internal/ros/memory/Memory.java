package dev.cover.internal.ros.memory;

import dev.cover.internal.ros.memory.proto.Remembered;
import java.util.Optional;

/** Keeps what the node must not forget when it is restarted. */
public interface Memory {
  /** What was last kept, or the default if nothing was. Empty if it has been damaged. */
  Optional<Remembered.Workcell> recall();

  /**
   * Replaces what is kept, whole or not at all. It does not throw.
   *
   * @param mustOutlastPower whether to wait until it is on the disk
   */
  void keep(Remembered.Workcell workcell, boolean mustOutlastPower);
}
