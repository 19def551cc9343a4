// A model's reaction graph, at the places that layout.js chose.

import { boundsOf, drawArcs } from "arcs.js";
import { countsInWords } from "data.js";
import { html, replace, svg } from "dom.js";
import { layOut } from "layout.js";
import { leadingTo, toModel } from "route.js";
import { Viewport } from "viewport.js";

const { requestAnimationFrame } = globalThis;

const READABLE_SCALE = 0.67;

/** A graph of graphs.py, laid out once. */
export function laidOut(graph) {
  const caption = (name, vertex) =>
    graph.isSpecies[vertex] ? name.trim() || graph.ids[vertex] : "";
  return graph.centres ? graph : Object.assign(graph, layOut(graph.names.map(caption), graph.arcs));
}

/**
 * Add a titled picture of a graph to `parent`. A vertex's mark says what becomes of it:
 * `deleted`, or the target vertex `image` and, if it merges, the number and colour of the merge.
 * `isUnlike` and `isExcepted` flag it, and `excepted` are the arcs that a near reduction excepts.
 */
export function drawNetwork(
  parent,
  model,
  graph,
  marks = graph.ids.map(() => ({})),
  excepted = [],
) {
  const viewport = Viewport.onSvg(`Reaction graph of ${model.name}`);
  const caption = html(
    "figcaption",
    {},
    html("a", { class: "name", ...leadingTo(toModel(model)) }, model.title),
    html("small", {}, `${model.name} · a graph of ${countsInWords(model)}`),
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
      arcs.filter((arc) => !isDeleted(arc) && !excepted.includes(arc)),
      "arcs",
    ),
    drawArcs(graph, excepted, "arcs excepted"),
    kept.map(vertexOf),
  );
  // Framed only once its neighbour has taken its share of the width.
  requestAnimationFrame(() => {
    const whole = boundsOf(graph, vertices);
    viewport.hold(whole);
    viewport.frame(whole);
    if (viewport.scaleToFit(whole) >= READABLE_SCALE) return;
    // Too large to read whole, so it opens on a vertex in the midst of what matters most.
    const flagged = vertices.filter((at) => marks[at].isUnlike || marks[at].isExcepted);
    const points = [flagged, kept, vertices]
      .find(({ length }) => length)
      .map((at) => graph.centres[at]);
    const [x, y] = [0, 1].map(
      (axis) => points.reduce((sum, at) => sum + at[axis], 0) / points.length,
    );
    const away = (point) => Math.hypot(point[0] - x, point[1] - y);
    viewport.centre(...points.reduce((a, b) => (away(b) < away(a) ? b : a)), READABLE_SCALE);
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

function drawVertex({ ids, names, captions, sizes, centres, inferred }, vertex, mark) {
  const origin = inferred.includes(vertex) ? ["inferred from rate rules"] : [];
  const [width, height] = sizes[vertex];
  const caption = captions[vertex];
  const fate = mark.deleted ? "deleted" : mark.merge ? "merged" : "kept";
  const badge = caption && `translate(${width / 2 - 3},${-height / 2})`;
  return svg(
    "g",
    {
      class: `vertex ${fate}${mark.isUnlike ? " unlike" : mark.isExcepted ? " excepted" : ""}`,
      transform: `translate(${centres[vertex]})`,
      "data-image": mark.image,
    },
    svg("title", {}, [...new Set([names[vertex], ids[vertex], ...origin])].join("\n")),
    svg("rect", {
      x: -width / 2,
      y: -height / 2,
      width,
      height,
      rx: caption ? 9 : 1,
      fill: mark.colour,
      class: origin.length > 0 && "inferred",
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
