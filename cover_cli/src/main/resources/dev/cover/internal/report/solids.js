// Shapes as polygons, and the drawing aids that the pictures share. A pose is the rows of [R | t].

const OBSTACLE_COLOURS = ['#d6336c', '#7048e8', '#b35c00', '#0b7fab', '#5c940d', '#c92a2a', '#9c36b5', '#495057'];
const ROUND_SIDES = 20;

const obstacleColour = (index) => OBSTACLE_COLOURS[index % OBSTACLE_COLOURS.length];
const themeColour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
const triples = (flat) => indices(flat.length / 3).map((i) => flat.slice(3 * i, 3 * i + 3));
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Makes an element. Children that are strings become text, never markup. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Stacks rings, each a radius and a height, into the faces of a round solid. */
function lathe(rings) {
  const point = ([radius, z], side) => {
    const angle = (2 * Math.PI * side) / ROUND_SIDES;
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  };
  const sides = indices(ROUND_SIDES);
  const walls = rings.slice(1).flatMap((upper, i) =>
    sides.map((s) => [point(rings[i], s), point(rings[i], s + 1), point(upper, s + 1), point(upper, s)]));
  return [...walls, ...[rings[0], rings.at(-1)].map((ring) => sides.map((s) => point(ring, s)))];
}

function facesOf(shape) {
  if (shape.kind === 'parts') return shape.parts.flatMap((part) => posedFaces(part, part.pose));
  if (shape.kind === 'sphere') {
    const latitudes = indices(10).map((i) => ((i + 0.5) / 10 - 0.5) * Math.PI);
    return lathe(latitudes.map((a) => [shape.radius * Math.cos(a), shape.radius * Math.sin(a)]));
  }
  if (shape.kind === 'cylinder') return lathe([-0.5, 0.5].map((end) => [shape.radius, end * shape.height]));
  if (shape.kind === 'box') {
    const corner = (bits) => shape.size.map((size, axis) => (((bits >> axis) & 1) - 0.5) * size);
    const faces = [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]];
    return faces.map((face) => face.map(corner));
  }
  const vertices = triples(shape.vertices);
  return triples(shape.triangles).map((face) => face.map((v) => vertices[v]));
}

function upright([x, y, z, yaw]) {
  return [Math.cos(yaw), -Math.sin(yaw), 0, x, Math.sin(yaw), Math.cos(yaw), 0, y, 0, 0, 1, z];
}

/** A shape's faces in the base frame. */
function posedFaces(shape, pose) {
  shape.faces ??= facesOf(shape);
  const rows = [0, 4, 8].map((at) => pose.slice(at, at + 4));
  return shape.faces.map((face) => face.map((point) => rows.map((row) => dot(row, point) + row[3])));
}

/** The convex hull of points in the plane, by Andrew's monotone chain. */
function outline(points) {
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const chain = (ordered) => {
    const kept = [];
    for (const p of ordered) {
      while (kept.length > 1) {
        const [a, b] = kept.slice(-2);
        if ((b[0] - a[0]) * (p[1] - a[1]) > (b[1] - a[1]) * (p[0] - a[0])) break;
        kept.pop();
      }
      kept.push(p);
    }
    return kept.slice(0, -1);
  };
  return [...chain(sorted), ...chain(sorted.toReversed())];
}

/** A cleared drawing context whose units are the canvas's CSS pixels. */
function freshContext(canvas) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = canvas.getContext('2d');
  context.scale(devicePixelRatio, devicePixelRatio);
  return Object.assign(context, { lineJoin: 'round', lineCap: 'round', font: '12px system-ui, sans-serif' });
}

/** Draws a polygon if there is a fill, or else an open line. */
function trace(context, points, { fill, stroke, width = 1, alpha = 1 }) {
  context.beginPath();
  for (const point of points) context.lineTo(point[0], point[1]);
  Object.assign(context, { globalAlpha: alpha, fillStyle: fill, strokeStyle: stroke, lineWidth: width });
  if (fill) {
    context.closePath();
    context.fill();
  }
  if (stroke) context.stroke();
  context.globalAlpha = 1;
}

/** Calls back with each pointer event from a press on the canvas until its release. */
function onDrag(canvas, listener) {
  let last = null;
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    listener(event, (last = event));
  };
  canvas.onpointermove = (event) => {
    if (last === null) return;
    listener(event, last);
    last = event;
  };
  canvas.onpointerup = canvas.onpointercancel = () => (last = null);
}
