// One obstacle's region from above, as seen from behind the robot: x runs up, and y to the left.

const COORDINATES = ['x', 'y', 'z', 'yaw'];
const MAP_PIXELS = 520;
const THINNEST_STRIP = 0.03;
const DETOUR_SHADES = 0.6; // a path that is this share slower than the quickest gets the full shade

/** The pose nearest to the one asked for that the page can look up. */
function nearestPose(obstacle, pose) {
  return pose.map((value, c) => {
    const nearer = (a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a);
    if (obstacle.stops[c].length > 0) return obstacle.stops[c].reduce(nearer);
    return clamp(Math.round(value * 1e4) / 1e4, obstacle.low[c], obstacle.high[c]);
  });
}

class RegionMap {
  /** `place` is the obstacle's pose and absence; the map changes it, and then calls `changed`. */
  constructor(data, index, place, changed) {
    Object.assign(this, { data, index, place, changed, obstacle: data.obstacles[index] });
    const { low, high, width, name } = this.obstacle;
    this.span = [0, 1].map((c) => Math.max(width[c], THINNEST_STRIP));
    this.centre = [0, 1].map((c) => low[c] + width[c] / 2);
    const margin = 0.16 * Math.max(...this.span, 0.4);
    this.view = [this.span[0] + margin, Math.max(this.span[1] + margin, 1.5 * (this.span[0] + margin))];
    this.canvas = element('canvas', { ariaLabel: `The region of ${name}` });
    this.canvas.style.aspectRatio = this.view[1] / this.view[0];
    onDrag(this.canvas, (event) => this.dragTo(event));
    this.absent = element('input', { type: 'checkbox' });
    this.absent.onchange = () => changed(Object.assign(place, { absent: this.absent.checked }));
    const title = element('strong', {}, name);
    title.style.color = obstacleColour(index);
    this.inputs = [];
    const fields = indices(4).filter((c) => width[c] > 0).map((c) => this.field(c));
    const axes = element('span', { className: 'axes' }, `↑ x ${low[0]} to ${high[0]}, ← y ${low[1]} to ${high[1]}`);
    this.figure = element('figure', {},
      element('figcaption', {}, title, element('label', {}, this.absent, ' absent')),
      this.canvas,
      element('div', { className: 'pose' }, ...fields, axes));
  }

  field(c) {
    const range = { min: this.obstacle.low[c], max: this.obstacle.high[c], step: 'any' };
    const inputs = (c < 2 ? ['number'] : ['range', 'number']).map((type) => {
      const input = element('input', { type, ariaLabel: COORDINATES[c], ...range });
      input[type === 'range' ? 'oninput' : 'onchange'] = () => {
        const value = Number.isFinite(input.valueAsNumber) ? input.valueAsNumber : this.place.pose[c];
        this.moveTo(this.place.pose.with(c, value));
      };
      this.inputs.push({ input, c });
      return input;
    });
    return element('label', {}, COORDINATES[c], ...inputs);
  }

  dragTo(event) {
    const box = this.canvas.getBoundingClientRect();
    const x = this.centre[0] + (0.5 - (event.clientY - box.top) / box.height) * this.view[0];
    const y = this.centre[1] + (0.5 - (event.clientX - box.left) / box.width) * this.view[1];
    const millimetres = (value) => Math.round(value * 1e3) / 1e3;
    this.moveTo([millimetres(x), millimetres(y), ...this.place.pose.slice(2)]);
  }

  moveTo(pose) {
    this.changed(Object.assign(this.place, { pose: nearestPose(this.obstacle, pose), absent: false }));
  }

  /** Finds each pixel's cell. That depends on this obstacle's height and yaw, not on the others. */
  survey(tree) {
    const pose = [...this.place.pose];
    if (this.slice?.tree === tree && this.slice.z === pose[2] && this.slice.yaw === pose[3]) return;
    const { high, width } = this.obstacle;
    const [rows, columns] = this.span.map((s) => Math.ceil((MAP_PIXELS * s) / Math.max(...this.span)));
    const pixels = new Int32Array(rows * columns);
    const numbers = new Map();
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      pose[0] = high[0] - ((Math.floor(pixel / columns) + 0.5) / rows) * width[0];
      pose[1] = high[1] - (((pixel % columns) + 0.5) / columns) * width[1];
      const cell = tree.cell(pose);
      if (!numbers.has(cell)) numbers.set(cell, numbers.size);
      pixels[pixel] = numbers.get(cell);
    }
    const signatures = [...numbers.keys()].map((cell) => tree.signature(cell));
    const picture = element('canvas', { width: columns, height: rows });
    this.slice = { tree, z: pose[2], yaw: pose[3], pixels, signatures, picture };
  }

  /** Colours the slice by what `question` would answer, with the `others` signature added. */
  colour(question, others) {
    const opaque = ([r, g, b]) => (255 << 24) | (b << 16) | (g << 8) | r;
    const [quick, slow, uncovered, impossible] =
      ['covered', 'detour', 'uncovered', 'impossible'].map((name) => channels(themeColour(name)));
    const { routes } = question.task;
    const shades = routes.map(({ seconds }) => {
      const delay = clamp((seconds / routes[question.routes[0] ?? 0].seconds - 1) / DETOUR_SHADES, 0, 1);
      return opaque(quick.map((channel, i) => channel + delay * (slow[i] - channel)));
    });
    const { pixels, signatures, picture } = this.slice;
    const colours = Int32Array.from(signatures, (signature) => {
      const route = question.solve(signature, others);
      return route >= 0 ? shades[route] : opaque(route === UNCOVERED ? uncovered : impossible);
    });
    const bytes = new Uint8ClampedArray(pixels.map((number) => colours[number]).buffer);
    picture.getContext('2d').putImageData(new ImageData(bytes, picture.width), 0, 0);
  }

  draw({ task, trees, question, obstacles, answer }) {
    this.absent.checked = this.place.absent;
    for (const { input, c } of this.inputs) input.value = this.place.pose[c];
    this.survey(trees[this.index]);
    const others = obstacles.filter((_, i) => i !== this.index).map(({ signature }) => signature);
    this.colour(question, union(others, task.words));

    const context = freshContext(this.canvas);
    const { clientWidth, clientHeight } = this.canvas;
    const scale = clientWidth / this.view[1];
    const project = ([x, y]) =>
      [clientWidth / 2 - (y - this.centre[1]) * scale, clientHeight / 2 - (x - this.centre[0]) * scale];
    const [left, top] = project(this.centre.map((middle, c) => middle + this.span[c] / 2));
    context.drawImage(this.slice.picture, left, top, this.span[1] * scale, this.span[0] * scale);
    const footprint = (faces) => outline(faces.flat()).map(project);
    for (const body of task.fixed) {
      body.footprint ??= outline(posedFaces(this.data.shapes[body.shape], body.pose).flat());
      trace(context, body.footprint.map(project), { fill: 'transparent', stroke: '#8794a3' });
    }
    if (answer.route >= 0) {
      const path = triples(task.routes[answer.route].tool).map(project);
      trace(context, path, { stroke: 'white', width: 4.5 });
      trace(context, path, { stroke: themeColour('chosen'), width: 2.5 });
    }
    obstacles.forEach(({ faces }, i) => {
      if (i !== this.index) trace(context, footprint(faces), { fill: 'transparent', stroke: obstacleColour(i), width: 1.5 });
    });
    const own = { fill: `${obstacleColour(this.index)}99`, stroke: 'white', width: 1.5 };
    trace(context, footprint(obstacles[this.index].faces), own);
    const [u, v] = project(this.place.pose);
    context.fillStyle = themeColour('ink');
    if (!this.place.absent) context.fillRect(u - 2, v - 2, 4, 4);
  }
}
