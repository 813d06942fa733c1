// The lookup, as `cover plan` does it. A signature is an array of 32-bit words.

const hasBit = (signature, bit) => ((signature[bit >>> 5] >>> bit) & 1) === 1;
const indices = (count) => Array.from({ length: count }, (_, i) => i);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function listed(names) {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}

/** One obstacle's tree, as PageTree.java writes it. */
class Tree {
  static async unpack(stored, obstacle, words) {
    const text = atob(stored.bytes);
    const packed = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate'));
    return new Tree(stored, obstacle, words, await new Response(stream).arrayBuffer());
  }

  constructor(stored, obstacle, words, buffer) {
    this.obstacle = obstacle;
    this.words = words;
    this.schedule = stored.schedule;
    this.coordinates = indices(4).filter((c) => obstacle.width[c] > 0);
    let offset = 0;
    const take = (Type, count) => {
      const array = new Type(buffer, offset, count);
      offset += array.byteLength;
      return array;
    };
    this.signatures = take(Int32Array, stored.signatures * words);
    this.leafSignatures = take(Int32Array, stored.leaves);
    this.cutSignatures = take(Int32Array, stored.cuts);
    this.cuts = take(Float32Array, stored.cuts * (this.coordinates.length + 1));
    this.link(take(Uint8Array, 2 * stored.leaves - 1));
    this.unit = new Float64Array(4);
    this.within = new Float64Array(4);
  }

  /** An inner node's low child follows it; `next` has its high child, or a leaf's complement. */
  link(nodes) {
    this.next = new Int32Array(nodes.length);
    this.leafCuts = new Int32Array(this.leafSignatures.length + 1);
    const waiting = [];
    let leaf = 0;
    nodes.forEach((node, at) => {
      if (node === 0) {
        waiting.push(at);
        return;
      }
      this.leafCuts[leaf + 1] = this.leafCuts[leaf] + node - 1;
      this.next[at] = ~leaf++;
      if (waiting.length > 0) this.next[waiting.pop()] = at + 1;
    });
  }

  /** Names the cell of a pose in the region: its leaf, and a bit for each cut that it is behind. */
  cell(pose) {
    const { coordinates, unit, within, cuts } = this;
    const { low, width, period } = this.obstacle;
    const dimensions = coordinates.length;
    for (let d = 0; d < dimensions; d++) {
      const c = coordinates[d];
      const wraps = c === 3 && width[c] <= period;
      const value = wraps ? pose[c] - Math.floor((pose[c] - low[c]) / period) * period : pose[c];
      unit[d] = within[d] = clamp((value - low[c]) * (1 / width[c]), 0, 1);
    }
    let node = 0;
    for (let depth = 0; this.next[node] >= 0; depth++) {
      const d = this.schedule[depth];
      const half = within[d] < 0.5 ? 0 : 1;
      within[d] = 2 * within[d] - half;
      node = half === 0 ? node + 1 : this.next[node];
    }
    const leaf = ~this.next[node];
    let behind = 0;
    for (let cut = this.leafCuts[leaf]; cut < this.leafCuts[leaf + 1]; cut++) {
      const at = cut * (dimensions + 1);
      let side = cuts[at + dimensions];
      for (let d = 0; d < dimensions; d++) side += cuts[at + d] * unit[d];
      if (side < 0) behind |= 1 << (cut - this.leafCuts[leaf]);
    }
    return behind * this.leafSignatures.length + leaf;
  }

  signature(cell) {
    const leaf = cell % this.leafSignatures.length;
    const behind = (cell - leaf) / this.leafSignatures.length;
    const numbered = (n) => this.signatures.subarray(n * this.words, (n + 1) * this.words);
    const parts = [numbered(this.leafSignatures[leaf])];
    for (let bit = 0; behind >>> bit !== 0; bit++) {
      if ((behind >>> bit) & 1) parts.push(numbered(this.cutSignatures[this.leafCuts[leaf] + bit]));
    }
    return union(parts, this.words);
  }
}

function union(signatures, words) {
  const all = new Int32Array(words);
  for (const signature of signatures) {
    for (let w = 0; w < words; w++) all[w] |= signature[w];
  }
  return all;
}

const START_BLOCKED = -1;
const GOALS_BLOCKED = -2;
const UNCOVERED = -3;

/** One task, asked from one start, or from any if `start` is -1. */
class Question {
  constructor(task, start) {
    this.task = task;
    const count = task.routes.length;
    const bitsFrom = (first) => (terminal, i) => ({ name: terminal.name, bit: first + i });
    this.routes = indices(count).filter((r) => start < 0 || task.routes[r].start === start);
    this.starts = task.starts.map(bitsFrom(count)).filter((_, s) => start < 0 || s === start);
    this.goals = task.goals.map(bitsFrom(count + task.starts.length));
    this.allowed = new Int32Array(task.words);
    for (const r of this.routes) this.allowed[r >>> 5] |= 1 << r;
  }

  /** The quickest route that is free of two signatures, or else one of the refusals above. */
  solve(one, other) {
    for (let w = 0; w < this.allowed.length; w++) {
      const free = this.allowed[w] & ~(one[w] | other[w]);
      if (free !== 0) return 32 * w + 31 - Math.clz32(free & -free);
    }
    const blocked = ({ bit }) => hasBit(one, bit) || hasBit(other, bit);
    if (this.starts.every(blocked)) return START_BLOCKED;
    return this.goals.every(blocked) ? GOALS_BLOCKED : UNCOVERED;
  }

  /** Takes each obstacle's name and signature. */
  answer(obstacles) {
    const blocked = union(obstacles.map((obstacle) => obstacle.signature), this.task.words);
    const route = this.solve(blocked, blocked);
    const answer = (status, message) => ({ status, message, route, blocked });
    if (route === START_BLOCKED) return answer('start_blocked', blamePoses(this.starts, obstacles));
    if (route === GOALS_BLOCKED) return answer('goals_blocked', blamePoses(this.goals, obstacles));
    if (route === UNCOVERED) return answer('uncovered', blameRoutes(this.routes, obstacles));
    const { start, goal, seconds } = this.task.routes[route];
    const ends = `from ${this.task.starts[start].name} to ${this.task.goals[goal].name}`;
    return answer('solved', `${ends} by path ${route}; ${seconds.toFixed(3)} s at full speed`);
  }
}

function blamePoses(terminals, obstacles) {
  const clauses = new Map();
  const blame = (who, pose) => clauses.set(who, [...(clauses.get(who) ?? []), pose]);
  for (const pose of new Set(terminals.map((terminal) => terminal.name))) {
    const bits = terminals.filter(({ name }) => name === pose).map(({ bit }) => bit);
    const alone = obstacles.filter(({ signature }) => bits.every((bit) => hasBit(signature, bit)));
    const inPart = obstacles.filter(({ signature }) => bits.some((bit) => hasBit(signature, bit)));
    alone.forEach(({ name }) => blame(`${name} blocks`, pose));
    if (alone.length === 0) blame(`${listed(inPart.map(({ name }) => name))} together block`, pose);
  }
  return [...clauses].map(([who, poses]) => `${who} ${listed(poses)}`).join('; ');
}

function blameRoutes(routes, obstacles) {
  if (routes.length === 0) return 'the roadmap has no path between this start and these goals';
  const clauses = obstacles
    .map(({ name, signature }) => [name, routes.filter((r) => hasBit(signature, r)).length])
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `${name} may block ${count} of ${routes.length}`);
  return `no stored path is proved free: ${clauses.join('; ')}`;
}
