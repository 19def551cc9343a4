// A model's reaction graph, at the places that layout.py chose.

import { sizeInWords } from "data.js";
import { html, replace, svg } from "dom.js";
import { leadingTo, toModel } from "route.js";
import { Viewport } from "viewport.js";

/**
 * Add a titled picture of a graph to `parent`. A vertex's mark says what becomes of it:
 * `deleted`, or the target vertex `image` and, if it merges, the number and colour of the merge.
 */
export function drawNetwork(parent, model, graph, marks = graph.ids.map(() => ({}))) {
  const viewport = Viewport.onSvg(`Reaction graph of ${model.name}`);
  const caption = html(
    "figcaption",
    {},
    html("a", { class: "name", ...leadingTo(toModel(model)) }, model.title),
    html("small", {}, `${model.name} · ${sizeInWords(model)}`),
  );
  parent.append(html("figure", { class: "network" }, caption, viewport.element));
  const vertices = [...graph.ids.keys()];
  const arcs = [...graph.arcs.keys()];
  const isDeleted = (arc) => graph.arcs[arc].some((vertex) => marks[vertex].deleted);
  const kept = vertices.filter((vertex) => !marks[vertex].deleted);
  const vertexOf = (vertex) => drawVertex(graph, vertex, marks[vertex]);
  replace(
    viewport.content,
    drawArcs(graph, arcs.filter(isDeleted), "arcs deleted"),
    vertices.filter((vertex) => marks[vertex].deleted).map(vertexOf),
    drawArcs(
      graph,
      arcs.filter((arc) => !isDeleted(arc)),
      "arcs",
    ),
    kept.map(vertexOf),
  );
  // Framed only once its neighbour has taken its share of the width.
  requestAnimationFrame(() => {
    const whole = boundsOf(graph, vertices);
    viewport.hold(whole);
    viewport.frame(viewport.scaleToFit(whole) > 0.6 ? whole : boundsOf(graph, kept));
  });
}

/** Mirror the target's layout so that its vertices stand on the side where they came from. */
export function mirroredLike(target, source, image) {
  const [across, down] = [0, 1].map((axis) => {
    const agreement = (to, from) =>
      to >= 0 && target.centres[to][axis] * source.centres[from][axis];
    return image.reduce((sum, to, from) => sum + agreement(to, from), 0) < 0 ? -1 : 1;
  });
  return {
    ...target,
    centres: target.centres.map(([x, y]) => [x * across, y * down]),
    bends: target.bends.map((bend) => bend * across * down),
  };
}

function boundsOf({ centres, sizes }, vertices) {
  const span = (axis) => {
    const edge = (side) => vertices.map((v) => centres[v][axis] + side * (sizes[v][axis] / 2 + 8));
    const low = edge(-1).reduce((a, b) => Math.min(a, b));
    return [low, edge(1).reduce((a, b) => Math.max(a, b)) - low];
  };
  const [[x, width], [y, height]] = [span(0), span(1)];
  return { x, y, width, height };
}

function drawVertex({ ids, names, captions, sizes, centres }, vertex, mark) {
  const [width, height] = sizes[vertex];
  const caption = captions[vertex];
  const badge = caption && `translate(${width / 2 - 3},${-height / 2})`;
  return svg(
    "g",
    {
      class: `vertex ${mark.deleted ? "deleted" : mark.merge ? "merged" : "kept"}`,
      transform: `translate(${centres[vertex]})`,
      "data-image": mark.image,
    },
    svg("title", {}, [...new Set([names[vertex], ids[vertex]])].join("\n")),
    svg("rect", {
      x: -width / 2,
      y: -height / 2,
      width,
      height,
      rx: caption ? 9 : 1,
      fill: mark.colour,
    }),
    caption && svg("text", {}, caption),
    mark.merge &&
      svg(
        "g",
        { class: "badge", transform: badge || undefined },
        caption && svg("circle", { r: 6 }),
        svg("text", {}, `${mark.merge}`),
      ),
  );
}

/** All the lines as one path and all the heads as another, which keeps large graphs quick. */
function drawArcs(graph, arcs, kind) {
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

function direction([x0, y0], [x1, y1]) {
  const length = Math.hypot(x1 - x0, y1 - y0) || 1;
  return [(x1 - x0) / length, (y1 - y0) / length];
}

function controlPoint(tail, head, bend) {
  const [dx, dy] = direction(tail, head);
  return [(tail[0] + head[0]) / 2 - 2 * bend * dy, (tail[1] + head[1]) / 2 + 2 * bend * dx];
}

/** Where the line from a vertex towards a point leaves the vertex's box. */
function rim({ centres, sizes }, vertex, point) {
  const along = direction(centres[vertex], point);
  const reach = along.map((part, axis) => (sizes[vertex][axis] / 2 + 1) / (Math.abs(part) || 1e-6));
  return along.map((part, axis) => centres[vertex][axis] + part * Math.min(...reach));
}
