// The parts of the page that depend on the task alone: headline figures, losses and growth.

const byId = (id) => document.getElementById(id);

function showTiles(tiles) {
  byId('figures').replaceChildren(...tiles.map(([name, value, meaning]) => element('div', {},
    element('dt', {}, name),
    element('dd', { className: 'value' }, value),
    element('dd', { className: 'note' }, meaning))));
}

function showFetchFigures({ fetch, stopped, motions }) {
  showTiles(fetch.isJob ? [
    ['Coverage', fetch.solved.value, `The whole job was done in ${fetch.solved.sampled}.`],
    ['Moved', fetch.moved, 'of the objects, on average, with all of them present.'],
  ] : [
    ['Coverage', fetch.solved.value, `A whole cycle was found in ${fetch.solved.sampled}.`],
    ['Graspable', fetch.graspable.value, `The four straight stretches of some grasp were free in ${fetch.graspable.sampled}.`],
  ]);
  byId('remarks').textContent = `Each motion is proved, but these figures are sampled. The build ended because ${stopped}. `
    + motions;
}

function showCauses({ causes, asked }) {
  byId('causes').replaceChildren(...causes.map(({ text, objects }) => {
    const bar = element('span', { className: 'bar uncovered' });
    bar.style.width = `${(100 * objects) / causes[0].objects}%`;
    return element('li', {}, bar, element('span', {}, text), element('span', {}, objects));
  }));
  byId('causes-note').textContent = causes.length === 0
    ? `None was left in ${asked} sampled arrangements.`
    : `The objects that were left in ${asked} sampled arrangements, each by its main cause.`;
}

function showFigures(task, figures) {
  showTiles([
    ['Relative coverage', figures.relative, 'of the attainable arrangements are proved solved'],
    ['Coverage', figures.coverage, `of all arrangements; paths: ${figures.paths}`],
    ['Attainable', figures.attainable, 'at most leave a start and a goal free'],
    ['Impossible', figures.impossible, 'are proved to block the start or every goal'],
    ['Unresolved', figures.unresolved, 'are proved neither solved nor impossible'],
  ]);
  byId('remarks').textContent = `Sampled: ${figures.sampled}. The build ended because ${task.stopped}. `
    + task.motions;
}

/** `show` is called with the example of a loss that the reader asks to see. */
function showLosses(task, samples, show) {
  byId('losses').replaceChildren(...task.losses.map(({ text, status, share, example }) => {
    const bar = element('span', { className: `bar ${status}` });
    bar.style.width = `${(100 * share) / task.losses[0].share}%`;
    const button = example ? element('button', { onclick: () => show(example) }, 'show') : '';
    return element('li', {}, bar, element('span', {}, text), button);
  }));
  const count = samples.toLocaleString('en');
  byId('losses-note').textContent = task.losses.length === 0
    ? `Nothing: all of ${count} sampled arrangements were solved.`
    : `Sampled from ${count} arrangements, from any start; one with two causes counts for both. `
      + 'More paths may win back an orange bar. Only a change to the cell helps with a dark one.';
}

function showGains({ gains }, obstacles) {
  const ranked = indices(gains.length).filter((i) => gains[i] >= 5e-5).sort((a, b) => gains[b] - gains[a]);
  const parts = ranked.map((i) => `${obstacles[i].name} +${(100 * gains[i]).toFixed(2)} %`);
  byId('gains').hidden = ranked.length === 0;
  byId('gains').replaceChildren(element('strong', {}, 'Gain from taking one away:'), ` ${parts.join(', ')}`);
}

function showGrowth({ growth, attainable }) {
  const shapes = [];
  const add = (tag, attributes, text = '') => {
    const shape = document.createElementNS(byId('growth').namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
    shape.textContent = text;
    shapes.push(shape);
  };
  const [left, right, top, bottom] = [52, 545, 22, 210];
  const range = 1 - Math.min(attainable, ...growth);
  const step = [0.01, 0.02, 0.05, 0.1].find((size) => 5 * size >= range) ?? 0.2;
  const floor = 1 - 5 * step;
  const y = (share) => bottom - ((share - floor) / (1 - floor)) * (bottom - top);
  // The first few paths win most of the coverage, so the axis is logarithmic.
  const x = (paths) => left + (Math.log(paths) / Math.log(Math.max(2, growth.length))) * (right - left);
  for (const share of indices(6).map((i) => floor + step * i)) {
    add('line', { class: 'grid', x1: left, x2: right, y1: y(share), y2: y(share) });
    add('text', { x: left - 8, y: y(share) + 4, 'text-anchor': 'end' }, `${Math.round(100 * share)} %`);
  }
  const ticks = [1, 10, 100, 1000].flatMap((power) => [power, 2 * power, 5 * power]);
  for (const paths of [...ticks.filter((tick) => tick < 0.75 * growth.length), Math.max(1, growth.length)]) {
    add('text', { x: x(paths), y: bottom + 17, 'text-anchor': 'middle' }, paths);
  }
  add('text', { x: (left + right) / 2, y: bottom + 35, 'text-anchor': 'middle' }, 'paths added (coverage is estimated)');
  add('line', { class: 'limit', x1: left, x2: right, y1: y(attainable), y2: y(attainable) });
  add('text', { x: left + 4, y: y(attainable) - 5 }, 'attainable');
  const points = growth.map((share, i) => `${x(i + 1)},${y(share)}`);
  add('polyline', { class: 'curve', points: points.join(' ') });
  if (growth.length > 0) add('circle', { class: 'curve', cx: x(growth.length), cy: y(growth.at(-1)), r: 2 });
  byId('growth').replaceChildren(...shapes);
}
