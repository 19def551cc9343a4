// Where the vertices of a reaction graph stand. The browser works this out when a graph is shown,
// as a run has far more graphs and merged pictures than anyone opens.

import { leastStress } from "stress.js";
import { font, widthOf } from "text.js";

const CAPTION_FONT = font(12);
const LONGEST_CAPTION = 24;
const SPECIES_HEIGHT = 22;
const REACTION_SIDE = 13;
const ARC_LENGTH = 72;
const CLEARANCE = 14;
const GAP_BETWEEN_PARTS = 30;
const LARGEST_FOR_BENDS = 150;
const BENDS = [0, 10, -10, 20, -20, 30, -30, 42, -42];

/**
 * `names` has "" for a reaction, and `arcs` are [tail, head]. The result adds each vertex's caption,
 * size and centre, and each arc's bend: how far its middle lies to the left of straight.
 */
export function layOut(names, arcs, arcLength = ARC_LENGTH) {
  const captions = names.map(captionOf);
  const sizes = captions.map(sizeOf);
  const neighbours = names.map(() => new Set());
  for (const [tail, head] of arcs.filter(([tail, head]) => tail !== head)) {
    neighbours[tail].add(head);
    neighbours[head].add(tail);
  }
  const centres = [];
  for (const { vertices, points } of shelved(
    connectedParts(neighbours).map((vertices) => placePart(vertices, neighbours, sizes, arcLength)),
  )) {
    vertices.forEach((vertex, at) => (centres[vertex] = points[at]));
  }
  const middle = [0, 1].map((axis) => mean(centres.map((centre) => centre[axis])));
  const graph = { captions, sizes, arcs, centres: centres.map((at) => minus(at, middle)) };
  const bends = arcs.map((arc) => (names.length <= LARGEST_FOR_BENDS ? detour(graph, arc) : 0));
  return { ...graph, bends };
}

/** The middle control point of an arc as a quadratic Bézier curve. */
export function controlPoint(tail, head, bend) {
  const [dx, dy] = direction(tail, head);
  return [(tail[0] + head[0]) / 2 - 2 * bend * dy, (tail[1] + head[1]) / 2 + 2 * bend * dx];
}

export function direction([x0, y0], [x1, y1]) {
  const length = Math.hypot(x1 - x0, y1 - y0) || 1;
  return [(x1 - x0) / length, (y1 - y0) / length];
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];

function captionOf(name) {
  const letters = [...name.replace(/\s+/g, " ").trim()];
  if (letters.length <= LONGEST_CAPTION) return letters.join("") || (name && "?");
  // The forms of one protein often differ only at the end of their names.
  return `${letters.slice(0, LONGEST_CAPTION - 8).join("")}…${letters.slice(-7).join("")}`;
}

function sizeOf(caption) {
  if (!caption) return [REACTION_SIDE, REACTION_SIDE];
  return [Math.max(widthOf(caption, CAPTION_FONT) + 14, SPECIES_HEIGHT), SPECIES_HEIGHT];
}

function connectedParts(neighbours) {
  const seen = new Set();
  const parts = [];
  for (const start of neighbours.keys()) {
    if (seen.has(start)) continue;
    const part = new Set([start]);
    for (const vertex of part) {
      seen.add(vertex);
      for (const next of neighbours[vertex]) part.add(next);
    }
    parts.push([...part]);
  }
  return parts.sort((a, b) => b.length - a.length);
}

/** The points of a connected part, whose top left corner is the origin, and its extent. */
function placePart(vertices, neighbours, allSizes, arcLength) {
  const local = new Map(vertices.map((vertex, at) => [vertex, at]));
  const links = vertices.map((vertex) => [...neighbours[vertex]].map((next) => local.get(next)));
  const sizes = vertices.map((vertex) => allSizes[vertex]);
  // Arcs are longer in a dense graph, and at a wide vertex, to leave room for their heads.
  const usual = arcLength * Math.min(Math.max(mean(links.map((its) => its.length)) / 3, 1), 1.7);
  const points = leastStress(links, (a, b) => usual + (sizes[a][0] + sizes[b][0] - 60) / 4);
  makeRoom(points, sizes);
  separate(points, sizes);
  const edge = (side, most) =>
    [0, 1].map((axis) =>
      points.map((point, at) => point[axis] + (side * sizes[at][axis]) / 2).reduce(most),
    );
  const low = edge(-1, (a, b) => Math.min(a, b));
  const high = edge(1, (a, b) => Math.max(a, b));
  return { vertices, points: points.map((point) => minus(point, low)), extent: minus(high, low) };
}

/** Hubs keep a large graph's paths short, and so its picture too small for its vertices. */
function makeRoom(points, sizes) {
  const needed = sizes.reduce((sum, [w, h]) => sum + (w + CLEARANCE) * (h + CLEARANCE), 0);
  const [across, down] = [0, 1].map((axis) => mean(points.map((point) => point[axis] ** 2)));
  const factor = Math.max(Math.sqrt((3 * needed) / (2 * Math.PI * (across + down) || Infinity)), 1);
  for (const point of points) for (const axis of [0, 1]) point[axis] *= factor;
}

/** Push overlapping boxes apart the short way, and widen the picture while some are left. */
function separate(points, sizes) {
  const order = [...points.keys()];
  // Nobody reads the middle of a huge graph, where the overlaps last longest.
  const rounds = Math.min(80, 60_000 / points.length);
  const left = (vertex) => points[vertex][0] - sizes[vertex][0] / 2;
  for (let round = 1, overlaps = 1; overlaps && round <= rounds; round++) {
    overlaps = 0;
    order.sort((a, b) => left(a) - left(b));
    order.forEach((a, at) => {
      const right = left(a) + sizes[a][0] + CLEARANCE;
      for (let next = at + 1; next < order.length && left(order[next]) < right; next++) {
        overlaps += pushApart(points[a], points[order[next]], sizes[a], sizes[order[next]]);
      }
    });
    if (overlaps && round % 8 === 0) {
      for (const point of points) for (const axis of [0, 1]) point[axis] *= 1.04;
    }
  }
}

function pushApart(a, b, sizeOfA, sizeOfB) {
  const down = (sizeOfA[1] + sizeOfB[1]) / 2 + CLEARANCE - Math.abs(a[1] - b[1]);
  const across = (sizeOfA[0] + sizeOfB[0]) / 2 + CLEARANCE - Math.abs(a[0] - b[0]);
  if (down <= 0 || across <= 0) return 0;
  const axis = across < down ? 0 : 1;
  const step = (Math.min(across, down) / 2 + 1) * (a[axis] < b[axis] ? 1 : -1);
  a[axis] -= step;
  b[axis] += step;
  return 1;
}

/** Set the parts in rows, each about as wide as a picture that holds them all. */
function shelved(parts) {
  const padded = ({ extent }) => extent.map((side) => side + GAP_BETWEEN_PARTS);
  const area = parts.map(padded).reduce((sum, [width, height]) => sum + width * height, 0);
  const mostWidth = Math.max(1.4 * Math.sqrt(area), ...parts.map((part) => padded(part)[0]));
  let [x, y, bottom] = [0, 0, 0];
  return parts.map((part) => {
    const [width, height] = padded(part);
    if (x + width > mostWidth) [x, y] = [0, bottom];
    const points = part.points.map((point) => [point[0] + x, point[1] + y]);
    x += width;
    bottom = Math.max(bottom, y + height);
    return { ...part, points };
  });
}

/** The least bend that takes an arc clear of other vertices, which it would seem to join. */
export function detour({ centres, sizes }, [tail, head]) {
  // Both directions of a link take the same way, and so read as one line with two heads.
  if (tail > head) return -detour({ centres, sizes }, [head, tail]);
  const [from, to] = [centres[tail], centres[head]];
  let [best, fewest] = [0, Infinity];
  for (const bend of BENDS) {
    const control = controlPoint(from, to, bend);
    const course = Array.from({ length: 14 }, (_, step) => {
      const t = (step + 1) / 15;
      return [0, 1].map(
        (k) => (1 - t) ** 2 * from[k] + 2 * t * (1 - t) * control[k] + t ** 2 * to[k],
      );
    });
    const isHit = ([x, y], vertex) =>
      vertex !== tail &&
      vertex !== head &&
      course.some(
        (point) =>
          Math.abs(point[0] - x) < sizes[vertex][0] / 2 + 4 &&
          Math.abs(point[1] - y) < sizes[vertex][1] / 2 + 4,
      );
    const hits = centres.filter(isHit).length;
    if (hits < fewest) [best, fewest] = [bend, hits];
    if (!fewest) break;
  }
  return best;
}
