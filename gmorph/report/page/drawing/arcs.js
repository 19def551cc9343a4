// The arcs and the extent of a graph that layout.js has laid out.

import { svg } from "dom.js";
import { controlPoint, direction } from "layout.js";

export function boundsOf({ centres, sizes }, vertices) {
  const span = (axis) => {
    const edge = (side) => vertices.map((v) => centres[v][axis] + side * (sizes[v][axis] / 2 + 8));
    const low = edge(-1).reduce((a, b) => Math.min(a, b));
    return [low, edge(1).reduce((a, b) => Math.max(a, b)) - low];
  };
  const [[x, width], [y, height]] = [span(0), span(1)];
  return { x, y, width, height };
}

/** All the lines as one path and all the heads as another, which keeps large graphs quick. */
export function drawArcs(graph, arcs, kind) {
  const [lines, heads] = [[], []];
  for (const arc of arcs) {
    const ends = graph.arcs[arc];
    const aim = controlPoint(...ends.map((vertex) => graph.centres[vertex]), graph.bends[arc]);
    const [start, tip] = ends.map((vertex) => rim(graph, vertex, aim));
    const control = controlPoint(start, tip, 0.8 * graph.bends[arc]);
    const [dx, dy] = direction(tip, control).map((part) => 7 * part);
    lines.push(`M${start}Q${control} ${tip}`);
    heads.push(`M${tip}l${dx - 0.4 * dy},${dy + 0.4 * dx}l${0.8 * dy},${-0.8 * dx}z`);
  }
  return svg(
    "g",
    { class: kind },
    svg("path", { class: "lines", d: lines.join("") }),
    svg("path", { class: "heads", d: heads.join("") }),
  );
}

/** Where the line from a vertex towards a point leaves the vertex's box. */
function rim({ centres, sizes }, vertex, point) {
  const along = direction(centres[vertex], point);
  const reach = along.map((part, axis) => (sizes[vertex][axis] / 2 + 1) / (Math.abs(part) || 1e-6));
  return along.map((part, axis) => centres[vertex][axis] + part * Math.min(...reach));
}
