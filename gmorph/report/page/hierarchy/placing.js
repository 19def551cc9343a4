// Where a diagram's boxes stand and its arrows run.

const { d3, dagre } = globalThis;

export const BOX_WIDTH = 184;
export const ROW_HEIGHT = 50;
const GAP = 10;
const LOOP = 18;

const curve = d3
  .line(
    (point) => point.x,
    (point) => point.y,
  )
  .curve(d3.curveBumpX);

/** Give every box a centre and every arrow its path. Boxes with no arrow fill a grid below. */
export function place({ linked, loose, arrows }, mostWidth) {
  for (const box of [...linked, ...loose]) {
    Object.assign(box, { width: BOX_WIDTH, height: ROW_HEIGHT * box.models.length });
  }
  const layered = linked.length ? placeWithExtras(linked, arrows) : { width: 0, height: 0 };
  const top = layered.height && layered.height + 2 * GAP;
  const columns = Math.min(loose.length, Math.max(Math.floor(mostWidth / (BOX_WIDTH + GAP)), 1));
  const bottoms = Array(columns).fill(top);
  for (const box of loose) {
    const column = bottoms.indexOf(Math.min(...bottoms));
    box.x = column * (BOX_WIDTH + GAP) + BOX_WIDTH / 2;
    box.y = bottoms[column] + box.height / 2;
    bottoms[column] += box.height + GAP;
  }
  return {
    width: Math.max(layered.width, columns * (BOX_WIDTH + GAP) - GAP),
    height: Math.max(layered.height, Math.max(...bottoms) - GAP),
  };
}

/** An extra line moves no box to another layer. Within one layer, it loops out at the side. */
function placeWithExtras(boxes, arrows) {
  const extras = arrows.filter((arrow) => arrow.isExtra);
  let size = placeInLayers(
    boxes,
    arrows.filter((arrow) => !arrow.isExtra),
  );
  const isTaken = (from, to) => arrows.some((arrow) => arrow.from === from && arrow.to === to);
  for (const line of extras.filter(({ from, to }) => from.x > to.x && !isTaken(to, from))) {
    [line.from, line.to] = [line.to, line.from];
  }
  const loops = extras.filter(({ from, to }) => from.x === to.x);
  if (loops.length < extras.length) {
    size = placeInLayers(
      boxes,
      arrows.filter((arrow) => !loops.includes(arrow)),
    );
  }
  for (const line of loops) line.path = loop(line);
  return size;
}

function loop({ from, to }) {
  const [start, end] = [from, to].map(({ x }) => x + BOX_WIDTH / 2);
  const inward = Math.sign(to.y - from.y) * 14;
  const [top, bottom] = [from.y + inward, to.y - inward];
  return `M${start},${top}C${start + LOOP},${top} ${end + LOOP},${bottom} ${end},${bottom}`;
}

function placeInLayers(boxes, arrows) {
  const graph = new dagre.graphlib.Graph();
  const ranksep = Math.min(36 + 2 * arrows.length, 110);
  graph.setGraph({ rankdir: "LR", nodesep: GAP + 2, edgesep: 6, ranksep });
  const key = (box) => `${box.models[0].at}`;
  const routes = arrows.map(() => ({}));
  for (const box of boxes) graph.setNode(key(box), box);
  arrows.forEach(({ from, to }, at) => graph.setEdge(key(from), key(to), routes[at]));
  dagre.layout(graph);
  arrows.forEach((arrow, at) => (arrow.points = course(arrow, routes[at].points)));
  // Dagre's own extent leaves out arrows that pass above or below every box.
  const points = arrows.flatMap((arrow) => arrow.points);
  const top = Math.min(0, ...points.map(({ y }) => y));
  const bottom = Math.max(graph.graph().height, ...points.map(({ y }) => y));
  for (const item of [...boxes, ...points]) item.y -= top;
  for (const arrow of arrows) arrow.path = curve(arrow.points);
  return { width: graph.graph().width, height: bottom - top };
}

/** An arrow leaves and meets boxes at their sides, and runs level through the layers between. */
function course({ from, to }, points) {
  const half = (Math.sign(to.x - from.x) * BOX_WIDTH) / 2;
  // Every second point of dagre's lies in a layer; the others lie in the gaps.
  const passes = points.slice(1, -1).filter((_, at) => at % 2);
  const port = (box, side, towards) => {
    const reach = box.height / 2 - 6;
    return { x: box.x + side, y: box.y + reach * Math.tanh((towards.y - box.y) / (reach + 110)) };
  };
  return [
    port(from, half, passes[0] ?? to),
    ...passes.flatMap(({ x, y }) => [-half, half].map((side) => ({ x: x + side, y }))),
    port(to, -half, passes.at(-1) ?? from),
  ];
}
