// Where a diagram's boxes stand and its arrows run.

import { largestFirst } from "boxes.js";
import { endsOf, setColumns } from "columns.js";

const { d3, dagre } = globalThis;

export const BOX_WIDTH = 150;
export const ROW_HEIGHT = 46;
const GAP = 8;
const LANE = 9;
// Room to spare makes arrows straighter.
const SLACK = 1.5;
const HEIGHT_IN_SIGHT = 500;
const SWEEPS = 12;

const curve = d3
  .line(
    (point) => point.x,
    (point) => point.y,
  )
  .curve(d3.curveBumpX);

/** Give every box a centre, and every arrow its points and path. */
export function place({ boxes, arrows }) {
  const count = setColumns(boxes, arrows);
  const step = BOX_WIDTH + Math.min(Math.max(arrows.length, 48), 110);
  for (const box of boxes) box.height = ROW_HEIGHT * box.rows.length;
  const columns = Array.from({ length: count }, () => []);
  for (const stop of inOrder(boxes, arrows)) {
    stop.x = stop.column * step + BOX_WIDTH / 2;
    columns[stop.column].push(stop);
  }
  const height = settle(columns);
  for (const arrow of arrows) arrow.path = curve((arrow.points = course(arrow)));
  return { width: (count - 1) * step + BOX_WIDTH, height };
}

/**
 * The boxes, and a lane wherever an arrow passes a column, from the top down. Dagre finds an order
 * with few crossings for each connected part. Each stop gets the `neighbours` that it is joined to.
 */
function inOrder(boxes, arrows) {
  for (const box of boxes) box.neighbours = [];
  const shared = new Map();
  for (const arrow of arrows) {
    const [left, right] = endsOf(arrow);
    const stops = [left];
    for (let column = left.column + 1; column < right.column; column++) {
      // Arrows of one kind to one box run together, but dashes would fill each other's gaps.
      const isDashed = arrow.kind === "near" || arrow.kind === "undecided";
      const key = `${arrow.kind} ${arrow.to.models[0].at} ${column} ${isDashed && arrow.source.at}`;
      if (!shared.has(key)) shared.set(key, { column, height: 0, neighbours: [] });
      stops.push(shared.get(key));
    }
    const lanes = stops.slice(1);
    [...lanes, right].forEach((stop, at) => {
      stop.neighbours.push(stops[at]);
      stops[at].neighbours.push(stop);
    });
    arrow.lanes = left === arrow.from ? lanes : lanes.reverse();
  }
  const [parts, seen] = [[], new Set()];
  for (const box of boxes.toSorted(largestFirst)) {
    if (seen.has(box)) continue;
    const part = new Set([box]);
    for (const stop of part) {
      seen.add(stop);
      for (const next of stop.neighbours) part.add(next);
    }
    parts.push([...part]);
  }
  return parts.sort((a, b) => b.length - a.length).flatMap(untangled);
}

function untangled(stops) {
  if (stops.length < 3) return stops;
  const graph = new dagre.graphlib.Graph().setGraph({ rankdir: "LR" });
  const keys = new Map(stops.map((stop, at) => [stop, `${at}`]));
  for (const [stop, key] of keys) {
    graph.setNode(key, { width: 1, height: 1 });
    for (const next of stop.neighbours.filter(({ column }) => column > stop.column)) {
      graph.setEdge(key, keys.get(next), {});
    }
  }
  dagre.layout(graph);
  return stops.sort((a, b) => graph.node(keys.get(a)).y - graph.node(keys.get(b)).y);
}

/** Draw each stop towards its neighbours, and give the height of the whole. */
function settle(columns) {
  const room = (stop) => (stop.height ? stop.height + GAP : LANE);
  const total = (column) => column.reduce((sum, stop) => sum + room(stop), 0);
  const fullest = Math.max(...columns.map(total));
  const height = Math.max(fullest, Math.min(SLACK * fullest, HEIGHT_IN_SIGHT));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const column of sweep % 2 ? columns.toReversed() : columns) {
      // Stops that would overlap move as one run, by the mean of their wishes.
      const runs = [];
      let above = 0;
      for (const stop of column) {
        const packed = above + room(stop) / 2;
        above += room(stop);
        const wishes = sweep ? stop.neighbours.map(({ y }) => y - packed) : [];
        let run = { stops: [[stop, packed]], wishes };
        while (runs.length && !(mean(runs.at(-1).wishes) < mean(run.wishes))) {
          const last = runs.pop();
          run = { stops: [...last.stops, ...run.stops], wishes: [...last.wishes, ...run.wishes] };
        }
        runs.push(run);
      }
      for (const { stops, wishes } of runs) {
        const shift = Math.min(
          Math.max(wishes.length ? mean(wishes) : (height - fullest) / 2, 0),
          height - above,
        );
        for (const [stop, packed] of stops) stop.y = packed + shift;
      }
    }
  }
  const stops = columns.flat();
  const top = stops.reduce((least, stop) => Math.min(least, stop.y - stop.height / 2), height);
  for (const stop of stops) stop.y -= top;
  return stops.reduce((most, stop) => Math.max(most, stop.y + stop.height / 2), 0);
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A spot on the arrow, between two columns, as clear as can be of the spots already `taken`. */
export function spotOn({ points }, taken) {
  const spots = points.flatMap((start, at) =>
    (at % 2 ? [] : [0.42, 0.3, 0.56, 0.2]).map((t) => {
      const end = points[at + 1];
      // The cubic of d3.curveBumpX.
      const [across, down] = [1.5 * t * (1 - t) + t ** 3, t * t * (3 - 2 * t)];
      return { x: start.x + across * (end.x - start.x), y: start.y + down * (end.y - start.y) };
    }),
  );
  const clearance = ({ x, y }) =>
    Math.min(
      1,
      ...taken.map((its) => Math.max(Math.abs(its.x - x) / 28, Math.abs(its.y - y) / 15)),
    );
  const best = spots.reduce((best, spot) => (clearance(spot) > clearance(best) ? spot : best));
  taken.push(best);
  return best;
}

/** An arrow runs from its source's row to its target's, and level through the columns between. */
function course({ from, to, source, target, lanes }) {
  const half = (Math.sign(to.x - from.x) * BOX_WIDTH) / 2;
  const port = (box, model, side, towards) => {
    const row = box.rows.findIndex((models) => models.includes(model));
    const y = box.y - box.height / 2 + (row + 0.5) * ROW_HEIGHT;
    return { x: box.x + side, y: y + (ROW_HEIGHT / 2 - 4) * Math.tanh((towards.y - y) / 90) };
  };
  return [
    port(from, source, half, lanes[0] ?? to),
    ...lanes.flatMap(({ x, y }) => [-half, half].map((side) => ({ x: x + side, y }))),
    port(to, target, -half, lanes.at(-1) ?? from),
  ];
}
