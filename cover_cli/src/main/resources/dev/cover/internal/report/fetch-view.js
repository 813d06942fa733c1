// A task that picks and places: where its object can be fetched from, or in which order a job goes, and the motions.

const GRASP_COLOURS = ['#a5dccd', '#a5c8f0', '#d0e49a', '#d5c2f0', '#7cc4d6', '#f0c6dc'];
const FRONT_AZIMUTH = 0.75; // from behind, the arm would hide its own hand

const graspColour = (index) => GRASP_COLOURS[index % GRASP_COLOURS.length];

function answerColour({ status, transfers }) {
  if (transfers) return graspColour(transfers[0].grasp);
  return themeColour(status === 'uncovered' ? 'uncovered' : 'impossible');
}

class FetchView {
  constructor(data) {
    this.data = data;
    this.view = new SceneView(data, byId('fetch-scene'), () => this.drawScene());
    this.view.azimuth = FRONT_AZIMUTH;
    this.isPlaying = !matchMedia('(prefers-reduced-motion: reduce)').matches;
    byId('arrangement').onchange = () => this.chooseArrangement(Number(byId('arrangement').value));
    byId('play').onclick = () => this.play(!this.isPlaying);
    byId('time').oninput = () => this.pauseAt(byId('time').valueAsNumber);
    onDrag(byId('fetch-map'), (event) => this.dragTo(event));
    addEventListener('resize', () => this.task && this.redraw());
  }

  /** Takes null when the page turns to a task of another kind. */
  show(task) {
    this.task = task;
    cancelAnimationFrame(this.request);
    if (!task) return;
    const { arrangements, grasps, isGiven } = task.fetch;
    showFetchFigures(task);
    showCauses(task.fetch);
    byId('arrangement').replaceChildren(...arrangements.map(({ name }, i) => new Option(name, i)));
    byId('grasps').replaceChildren(...grasps.map(({ name }, i) => {
      const patch = element('span', { className: 'patch grasp' }, `by grasp ${name}`);
      patch.style.setProperty('--grasp', graspColour(i));
      return patch;
    }));
    this.chooseArrangement(isGiven ? 0 : Math.max(0, arrangements.findIndex(({ own }) => own.status === 'solved')));
  }

  chooseArrangement(number) {
    byId('arrangement').value = number;
    this.arrangement = this.task.fetch.arrangements[number];
    const { cells, own } = this.arrangement;
    for (const answer of [own, ...cells]) {
      answer.colour ??= answerColour(answer);
      answer.cycle ??= answer.steps && new Cycle(this.task.fetch, answer);
    }
    const solved = cells.filter(({ cycle }) => cycle).length;
    byId('fetch-count').textContent = `${solved} of these ${cells.length} lookups were solved.`;
    this.choose(own);
  }

  choose(answer) {
    const { data, task } = this;
    Object.assign(this, { answer, time: 0 });
    const { poses } = this.arrangement;
    this.poses = answer.pose ? poses.with(task.fetch.object, answer.pose) : poses;
    const times = task.fetch.isJob ? '' : answer.steps?.map(({ name, seconds }) => `${name} ${seconds} s`).join(', ');
    byId('left').replaceChildren(...answer.left.map((text) => element('li', {}, text)));
    byId('fetch-answer').className = answer.status;
    byId('fetch-answer').replaceChildren(
      element('strong', {}, `${answer.status}:`), ` ${answer.message}`, times ? `; ${times} at full speed` : '');
    byId('fetch-command').textContent = planCommand(data, [`--task=${task.name}`], this.poses);
    byId('play').disabled = byId('time').disabled = !answer.cycle;
    byId('time').max = answer.cycle?.seconds ?? 0;
    this.redraw();
    this.play(this.isPlaying);
  }

  play(isPlaying) {
    this.isPlaying = isPlaying;
    byId('play').textContent = isPlaying ? 'Pause' : 'Play';
    cancelAnimationFrame(this.request);
    if (!isPlaying || !this.answer.cycle) return;
    let began;
    const advance = (milliseconds) => {
      began ??= milliseconds / 1000 - this.time;
      this.time = (milliseconds / 1000 - began) % this.answer.cycle.seconds;
      this.drawScene();
      this.request = requestAnimationFrame(advance);
    };
    this.request = requestAnimationFrame(advance);
  }

  pauseAt(time) {
    this.time = time;
    this.play(false);
    this.drawScene();
  }

  redraw() {
    this.drawMap();
    this.drawScene();
  }

  /** A cell's corners, at a height. */
  corners({ pose: [x, y] }, z) {
    const [depth, width] = this.arrangement.cellSize.map((size) => (size || THINNEST_STRIP) / 2);
    return [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([u, v]) => [x + u * depth, y + v * width, z]);
  }

  obstacleFaces(index, pose) {
    return pose ? posedFaces(this.data.shapes[this.data.obstacles[index].shape], pose) : [];
  }

  /** Those that are alike have one colour. */
  colour(index) {
    return obstacleColour(this.data.obstacles.findIndex(({ kind }) => kind === this.data.obstacles[index].kind));
  }

  drawScene() {
    const { task, view, answer: { cycle } } = this;
    const { object } = task.fetch;
    const context = freshContext(view.canvas);
    const project = view.projection(task);
    const poses = this.poses.map((pose) => pose && upright(pose));
    const floor = Math.min(...this.obstacleFaces(object, poses[object]).flat().map((point) => point[2]));
    view.drawFixed(context, project, task);
    for (const cell of this.arrangement.cells) {
      trace(context, this.corners(cell, floor).map(project), { fill: cell.colour, stroke: cell.colour, width: 0.6 });
    }
    const now = cycle?.at(this.time, poses) ?? { doing: '', done: 0, arm: task.starts[0].arm, objects: poses };
    const next = cycle?.transfers[now.done];
    if (next) {
      const ghost = outline(this.obstacleFaces(next.object, next.placed).flat().map(project));
      trace(context, ghost, { fill: this.colour(next.object), alpha: 0.2 });
    }
    view.paint(context, project, [
      { colour: ARM_COLOUR, faces: now.arm.flatMap((solid) => view.faces(solid)) },
      ...now.objects.map((pose, i) => ({ colour: this.colour(i), faces: this.obstacleFaces(i, pose) })),
    ]);
    this.drawPaths(context, project, (step) => !task.fetch.isJob || Math.floor(step / 2) === now.done);
    byId('time').value = this.time;
    byId('doing').textContent = now.doing;
  }

  drawPaths(context, project, isShown) {
    this.answer.cycle?.paths().forEach((path, step) => {
      const style = step % 2 === 1 ? { width: 2.5 } : { width: 1.5, alpha: 0.5 };
      if (isShown(step)) trace(context, path.map(project), { stroke: themeColour('chosen'), ...style });
    });
  }

  /** The corner and the size of what the map shows: the object's region, or all that a job touches. */
  mapped() {
    const { isJob, object, spots } = this.task.fetch;
    if (!isJob) return this.data.obstacles[object];
    const points = [...this.data.obstacles.flatMap(({ low, high }) => [low, high]), ...spots];
    const [low, high] = [Math.min, Math.max].map((pick) => [0, 1].map((c) => pick(...points.map((point) => point[c]))));
    return { low: low.map((value) => value - 0.05), width: high.map((value, c) => value - low[c] + 0.1) };
  }

  /** From above, as the other maps are: x runs up, and y to the left. */
  mapProjection() {
    const { low, width } = this.mapped();
    const { clientWidth, clientHeight } = byId('fetch-map');
    const scale = Math.min(clientHeight / (width[0] + 0.2), clientWidth / (width[1] + 0.2));
    return ([x, y]) =>
      [clientWidth / 2 - (y - low[1] - width[1] / 2) * scale, clientHeight / 2 - (x - low[0] - width[0] / 2) * scale];
  }

  drawMap() {
    const context = freshContext(byId('fetch-map'));
    const project = this.mapProjection();
    const { cells, cellSize } = this.arrangement;
    const reach = 0.3 * Math.min(...cellSize.map((size) => size || THINNEST_STRIP));
    for (const cell of cells) {
      trace(context, this.corners(cell, 0).map(project), { fill: cell.colour, stroke: 'white', width: 0.5 });
      if (!cell.cycle) continue;
      const closing = (cell.closing ??= cell.cycle.closing());
      const ends = [-reach, reach].map((by) => [0, 1].map((c) => cell.pose[c] + by * closing[c]));
      trace(context, ends.map(project), { stroke: themeColour('ink'), alpha: 0.55 });
    }
    const footprint = (faces) => outline(faces.flat()).map(project);
    for (const body of this.task.fixed) {
      trace(context, footprint(this.view.faces(body)), { fill: 'transparent', stroke: FIXED_COLOUR });
    }
    const { isJob } = this.task.fetch;
    const transfers = isJob ? this.answer.cycle?.transfers ?? [] : [];
    const label = (text, at) => {
      Object.assign(context, { fillStyle: themeColour('ink'), strokeStyle: 'white', textAlign: 'center', textBaseline: 'middle', lineWidth: 3 });
      context.strokeText(text, ...project(at));
      context.fillText(text, ...project(at));
    };
    const draw = (i, pose, opacity) =>
      trace(context, footprint(this.obstacleFaces(i, pose)), { fill: `${this.colour(i)}${opacity}`, stroke: 'white', width: 1.5 });
    this.drawPaths(context, project, () => !isJob);
    this.poses.forEach((pose, i) => pose && draw(i, upright(pose), 'b0'));
    transfers.forEach(({ object, placed }) => draw(object, placed, '70'));
    this.poses.forEach((pose, i) => {
      const order = transfers.findIndex(({ object }) => object === i);
      if (pose) label(order < 0 ? this.data.obstacles[i].name : order + 1, pose);
    });
    transfers.forEach(({ placed }, order) => label(order + 1, originOf(placed)));
  }

  dragTo({ clientX, clientY }) {
    if (this.task.fetch.isJob) return;
    const box = byId('fetch-map').getBoundingClientRect();
    const project = this.mapProjection();
    const distance = ({ pose }) => {
      const [u, v] = project(pose);
      return Math.hypot(box.left + u - clientX, box.top + v - clientY);
    };
    const nearest = this.arrangement.cells.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    if (nearest !== this.answer) this.choose(nearest);
  }
}
