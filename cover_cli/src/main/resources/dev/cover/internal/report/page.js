// Holds the task, start and arrangement that are shown, and redraws when one of them changes.

/** Quotes a word for a POSIX shell, unless it is plain. */
const shellWord = (word) => (/^[\w.,=+/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** The command that asks about some poses, of which null is an absent obstacle. */
function planCommand(data, options, poses) {
  const said = data.obstacles.flatMap(({ kind, width }, i) => {
    const isSeen = poses.some((pose, other) => pose && data.obstacles[other].kind === kind);
    if (poses[i]) return `${kind}=${poses[i].slice(0, width[3] > 0 || poses[i][3] ? 4 : 3)}`;
    return isSeen || data.obstacles[i - 1]?.kind === kind ? [] : `${kind}=absent`;
  });
  const operands = [data.file, ...said];
  const divider = operands.some((word) => word.startsWith('-')) ? ['--'] : [];
  return ['./cover', 'plan', ...options, ...divider, ...operands].map(shellWord).join(' ');
}

class Report {
  constructor(data) {
    this.data = data;
    this.places = data.obstacles.map((obstacle, i) => ({
      pose: nearestPose(obstacle, data.tasks.find(({ fetch }) => !fetch)?.example[i] ?? obstacle.low),
      absent: false,
    }));
    this.maps = this.places.map((place, i) => new RegionMap(data, i, place, () => this.redraw()));
    this.sceneView = new SceneView(data, byId('scene'), () => this.question && this.sceneView.draw(this.shown));
    this.fetchView = new FetchView(data);
    document.title = byId('title').textContent = `COVER report: ${data.scene}`;
    byId('subtitle').textContent = `Robot ${data.robot}; clearance ${data.clearance} m`;
    byId('maps').append(...this.maps.map(({ figure }) => figure));
    byId('maps').className = this.maps.length > 2 ? 'many' : '';
    byId('maps-note').textContent = this.mapsNote();
    byId('task').append(...data.tasks.map(({ name }, i) => new Option(name, i)));
    byId('task').onchange = () => this.chooseTask();
    byId('start').onchange = () => this.chooseStart();
    addEventListener('resize', () => this.redraw());
  }

  mapsNote() {
    if (this.places.length === 0) return 'This scene has no movable obstacle.';
    const thinned = this.data.obstacles.some(({ stops }) => stops.flat().length > 0);
    return 'Drag on a map to move its obstacle. A colour is the answer with the obstacle\'s origin there.'
      + (thinned ? ' To keep this page small, height and yaw move in steps.' : '');
  }

  async chooseTask() {
    const task = this.data.tasks[byId('task').value];
    document.body.className = task.fetch ? `cycles ${task.fetch.isJob ? 'job' : ''}` : '';
    this.question = null;
    this.fetchView.show(task.fetch ? task : null);
    if (task.fetch) return;
    task.unpacked ??= Promise.all(
      task.trees.map((tree, i) => Tree.unpack(tree, this.data.obstacles[i], task.words)));
    const trees = await task.unpacked;
    if (task !== this.data.tasks[byId('task').value]) return; // another was chosen meanwhile
    Object.assign(this, { task, trees });
    const starts = task.starts.map(({ label }, s) => new Option(label, s));
    byId('start').replaceChildren(new Option('any', -1), ...starts);
    showGrowth(task);
    showGains(task, this.data.obstacles);
    showLosses(task, this.data.samples, (example) => this.showExample(example));
    this.chooseStart();
  }

  chooseStart() {
    this.start = Number(byId('start').value);
    this.question = new Question(this.task, this.start);
    showFigures(this.task, (this.task.starts[this.start] ?? this.task).figures);
    this.redraw();
  }

  showExample(poses) {
    poses.forEach((pose, i) => Object.assign(this.places[i], { pose, absent: false }));
    byId('start').value = -1;
    this.chooseStart();
    byId('explorer').scrollIntoView({ behavior: 'smooth' });
  }

  redraw() {
    const { data, task, trees, question, start } = this;
    if (!question) return;
    const obstacles = this.places.map(({ pose, absent }, i) => ({
      name: data.obstacles[i].name,
      pose,
      signature: absent ? new Int32Array(task.words) : trees[i].signature(trees[i].cell(pose)),
      faces: absent ? [] : posedFaces(data.shapes[data.obstacles[i].shape], upright(pose)),
    }));
    const answer = question.answer(obstacles);
    byId('answer').className = answer.status;
    byId('answer').replaceChildren(element('strong', {}, `${answer.status}:`), ` ${answer.message}`);
    const options = [`--task=${task.name}`, ...(start < 0 ? [] : [`--joints=${task.starts[start].joints}`])];
    byId('command').textContent = planCommand(data, options, this.places.map(({ pose, absent }) => (absent ? null : pose)));
    this.shown = { task, trees, question, start, obstacles, answer };
    for (const picture of [this.sceneView, ...this.maps]) picture.draw(this.shown);
  }
}

const report = new Report(JSON.parse(byId('data').textContent));
report.chooseTask();
