// A cycle or a job, as PageCycles.java writes it: where the arm and the objects are at any time.

const FINGER_SECONDS = 0.4; // for the picture alone: a roadmap does not know how quick the gripper is

const originOf = (pose) => [pose[3], pose[7], pose[11]];

function compose(outer, inner) {
  return outer.map((value, at) => {
    const [row, column] = [at - (at % 4), at % 4];
    const turned = outer[row] * inner[column] + outer[row + 1] * inner[column + 4] + outer[row + 2] * inner[column + 8];
    return turned + (column === 3 ? value : 0);
  });
}

function inverse(pose) {
  const axes = indices(3).map((c) => [pose[c], pose[c + 4], pose[c + 8]]);
  return axes.flatMap((axis) => [...axis, -dot(axis, originOf(pose))]);
}

class Cycle {
  constructor(fetch, answer) {
    Object.assign(this, { fetch, answer });
    let begins = 0;
    this.steps = answer.steps.map(({ name, seconds, frames }) => {
      const step = { name, begins, seconds, frames: this.unpack(frames) };
      begins += seconds + FINGER_SECONDS;
      return step;
    });
    this.seconds = begins - FINGER_SECONDS;
    this.transfers = answer.transfers.map((transfer, n) => {
      const inHand = compose(inverse(this.tool(this.steps[2 * n].frames.at(-1))), upright(transfer.pose));
      return { ...transfer, inHand, placed: compose(this.tool(this.steps[2 * n + 2].frames[0]), inHand) };
    });
  }

  unpack(text) {
    const bytes = new DataView(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
    const { ranges } = this.fetch;
    return indices(bytes.byteLength / 2 / ranges.length).map((frame) => ranges.map(([low, high], j) =>
      low + ((high - low) * bytes.getUint16(2 * (frame * ranges.length + j))) / 0xffff));
  }

  /** The base, then the frame that each axis carries. */
  linkFrames(q) {
    const frames = [upright([0, 0, 0, 0])];
    for (const { pose, prismatic, joint, multiplier, offset } of this.fetch.chain.axes) {
      const moved = offset + multiplier * q[joint];
      frames.push(compose(compose(frames.at(-1), pose), upright(prismatic ? [0, 0, moved, 0] : [0, 0, 0, moved])));
    }
    return frames;
  }

  tool(q) {
    return compose(this.linkFrames(q).at(-1), this.fetch.chain.tool);
  }

  /** The way in which the fingers close at the grasp: the greatest motion of one part against another. */
  closing() {
    const { closed } = this.fetch.grasps[this.transfers[0].grasp];
    const frames = this.linkFrames(this.steps[0].frames.at(-1));
    const moves = this.fetch.empty.map(({ frame, pose }, i) => {
      const [from, to] = [pose, closed[i].pose].map((part) => originOf(compose(frames[frame], part)));
      return to.map((value, c) => value - from[c]);
    });
    const relative = moves.flatMap((one) => moves.map((other) => one.map((value, c) => value - other[c])));
    const longest = relative.reduce((best, move) => (dot(move, move) > dot(best, best) ? move : best));
    return longest.map((value) => value / (Math.hypot(...longest) || 1));
  }

  /** The joints at a fraction of a step, on a Catmull-Rom spline through its frames. */
  joints({ frames }, fraction) {
    const place = fraction * (frames.length - 1);
    const t = place % 1;
    const [a, b, c, d] = [-1, 0, 1, 2].map((by) => frames[clamp(Math.floor(place) + by, 0, frames.length - 1)]);
    return b.map((_, j) => b[j] + (t / 2) * (c[j] - a[j]
      + t * (2 * a[j] - 5 * b[j] + 4 * c[j] - d[j] + t * (3 * (b[j] - c[j]) + d[j] - a[j]))));
  }

  /** The tool's points, for each step. */
  paths() {
    return (this.points ??= this.steps.map((step) =>
      indices(61).map((i) => originOf(this.tool(this.joints(step, i / 60))))));
  }

  /** What is going on at a time, the arm's solids, and the objects' poses, given those at first. */
  at(time, poses) {
    const number = this.steps.findLastIndex(({ begins }) => begins <= time);
    const step = this.steps[number];
    const q = this.joints(step, Math.min(1, (time - step.begins) / step.seconds));
    const fingers = Math.max(0, (time - step.begins - step.seconds) / FINGER_SECONDS);
    const [done, isCarrying] = [Math.floor(number / 2), number % 2 === 1];
    const closure = isCarrying ? 1 - fingers : fingers;
    const transfer = this.transfers[done] ?? this.transfers.at(-1);
    const { closed } = this.fetch.grasps[transfer.grasp];
    const frames = this.linkFrames(q);
    const arm = this.fetch.empty.map(({ shape, frame, pose }, i) => ({
      shape,
      pose: compose(frames[frame], pose.map((value, at) => value + closure * (closed[i].pose[at] - value))),
    }));
    const objects = [...poses];
    for (const { object, placed, isGone } of this.transfers.slice(0, done)) objects[object] = isGone ? null : placed;
    if (isCarrying) objects[transfer.object] = compose(this.tool(q), transfer.inHand);
    return { doing: fingers > 0 ? ['close', 'open'][number % 2] : step.name, done, arm, objects };
  }
}
