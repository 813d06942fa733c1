// The cell in parallel projection, painted from back to front. Fixed bodies are see-through.

const LIGHT = [0.35, -0.25, 0.9];
const FIXED_COLOUR = '#8794a3';
const ARM_COLOUR = '#e4e9ef';

function shaded(colour, [a, b, c]) {
  const [u, v] = [b, c].map((corner) => corner.map((value, i) => value - a[i]));
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const light = 0.68 + 0.32 * Math.abs(dot(normal, LIGHT) / (Math.hypot(...normal) || 1));
  return `rgb(${channels(colour).map((channel) => Math.round(channel * light))})`;
}

class SceneView {
  /** `turned` is called when the reader has turned the view. */
  constructor(data, canvas, turned) {
    Object.assign(this, { data, canvas, azimuth: -1.95, elevation: 0.42 });
    onDrag(canvas, (event, last) => {
      this.azimuth -= (event.clientX - last.clientX) / 120;
      this.elevation = clamp(this.elevation + (event.clientY - last.clientY) / 120, 0, Math.PI / 2);
      turned();
    });
  }

  faces(solid) {
    return (solid.faces ??= posedFaces(this.data.shapes[solid.shape], solid.pose));
  }

  /** A ball about the arm, the regions and the spots, so that the picture keeps its scale as it turns. */
  bounds(task) {
    const arms = [...task.starts, ...task.goals].flatMap(({ arm }) => arm);
    const corners = this.data.obstacles.flatMap(({ low, high }) => [low, high]);
    const points = [...arms.flatMap((solid) => this.faces(solid).flat()), ...corners, ...(task.fetch?.spots ?? [])];
    const extreme = (pick) => indices(3).map((c) => points.reduce((most, p) => pick(most, p[c]), 0));
    const [low, high] = [extreme(Math.min), extreme(Math.max)];
    const radius = Math.hypot(...high.map((value, c) => value - low[c])) / 2;
    return { centre: low.map((value, c) => (value + high[c]) / 2), radius };
  }

  /** Maps a point to the canvas, with its nearness to the viewer third. */
  projection(task) {
    const { centre, radius } = (task.bounds ??= this.bounds(task));
    const { clientWidth, clientHeight } = this.canvas;
    const scale = clientHeight / (1.65 * radius);
    const [cos, sin] = [Math.cos(this.azimuth), Math.sin(this.azimuth)];
    const [level, rise] = [Math.cos(this.elevation), Math.sin(this.elevation)];
    const right = [-sin, cos, 0];
    const up = [-rise * cos, -rise * sin, level];
    const towards = [level * cos, level * sin, rise];
    return (point) => {
      const offset = centre.map((value, c) => point[c] - value);
      const [across, above] = [scale * dot(offset, right), scale * dot(offset, up)];
      return [clientWidth / 2 + across, clientHeight / 2 - above, dot(offset, towards)];
    };
  }

  drawFixed(context, project, task) {
    for (const face of task.fixed.flatMap((body) => this.faces(body))) {
      trace(context, face.map(project), { fill: `${FIXED_COLOUR}18`, stroke: `${FIXED_COLOUR}66` });
    }
  }

  draw({ task, question, obstacles, answer, start }) {
    const context = freshContext(this.canvas);
    const project = this.projection(task);
    this.drawFixed(context, project, task);
    obstacles.forEach(({ pose }, i) => {
      const { low, high } = this.data.obstacles[i];
      const corners = [[low, low], [high, low], [high, high], [low, high]];
      const border = corners.map(([x, y]) => project([x[0], y[1], pose[2]]));
      trace(context, border, { fill: 'transparent', stroke: obstacleColour(i), alpha: 0.3 });
    });
    const path = (route) => triples(task.routes[route].tool).map(project);
    const alpha = clamp(6 / Math.sqrt(question.routes.length), 0.2, 0.9);
    for (const name of ['blocked', 'free']) {
      const stroke = themeColour(name);
      question.routes
        .filter((route) => hasBit(answer.blocked, route) === (name === 'blocked'))
        .forEach((route) => trace(context, path(route), { stroke, alpha }));
    }
    const chosen = task.routes[answer.route];
    const armFaces = ({ arm }) => arm.flatMap((solid) => this.faces(solid));
    this.paint(context, project, [
      { colour: ARM_COLOUR, faces: armFaces(task.starts[chosen?.start ?? Math.max(start, 0)]) },
      ...obstacles.map(({ faces }, i) => ({ colour: obstacleColour(i), faces })),
    ]);
    const ghosts = chosen ? [task.goals[chosen.goal]] : task.goals;
    const fill = themeColour(chosen ? 'chosen' : 'impossible');
    for (const solid of ghosts.flatMap(({ arm }) => arm)) {
      const silhouette = outline(this.faces(solid).flat().map(project));
      trace(context, silhouette, { fill, alpha: 0.14 / Math.sqrt(ghosts.length) });
    }
    if (chosen) {
      trace(context, path(answer.route), { stroke: 'white', width: 5.5 });
      trace(context, path(answer.route), { stroke: fill, width: 3.5 });
    }
  }

  paint(context, project, solids) {
    const polygons = solids.flatMap(({ colour, faces }) => faces.map((face) => {
      const points = face.map(project);
      const nearness = points.reduce((sum, point) => sum + point[2], 0) / points.length;
      return { points, nearness, fill: shaded(colour, face) };
    }));
    polygons.sort((a, b) => a.nearness - b.nearness);
    for (const { points, fill } of polygons) trace(context, points, { fill, stroke: fill, width: 0.6 });
  }
}
