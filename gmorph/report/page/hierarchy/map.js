// The overview: every family as a named dot, among those that it is tied to.

import { counted, svg } from "dom.js";
import { leadingTo, toGroup } from "route.js";
import { font, twoLines } from "text.js";
import { tiled } from "tiles.js";

const { d3 } = globalThis;

const LEAST_WIDTH = 115;
const [LEAST_HEIGHT, MOST_HEIGHT] = [27, 48];
const LARGEST_RADIUS = 9;
const INDENT = 2 * LARGEST_RADIUS + 6;
const NO_REGION = "#aab3bb";
const GOLDEN_ANGLE = 137.5;

const colourOf = ({ region }) =>
  region === undefined ? NO_REGION : d3.hcl(60 + GOLDEN_ANGLE * region, 48, 74).formatHex();

/** The map's element and size. It fills the room across, and down as far as it needs. */
export function drawMap(families, across, down) {
  const fitting = Math.max(Math.floor(across / LEAST_WIDTH), 3);
  const columns = Math.min(
    fitting,
    down ? Math.ceil(Math.sqrt(families.length / 2)) : families.length,
  );
  const rows = Math.ceil(families.length / columns);
  const width = Math.max(across / columns, LEAST_WIDTH);
  const height = Math.min(Math.max(down / rows || MOST_HEIGHT, LEAST_HEIGHT), MOST_HEIGHT);
  const most = Math.max(...families.map(({ members }) => members.length));
  const tiles = tiled(families, columns, rows).map(([column, row], at) => {
    const family = families[at];
    const share = family.members.length / most;
    return { family, column, row, share, x: column * width, y: row * height, width, height };
  });
  const element = svg(
    "g",
    { class: "map" },
    tiles.map((tile) => drawLand(tile, tiles)),
    drawTies(tiles),
    tiles.map(drawTile),
  );
  const light = ({ target, type }) => {
    const family = /over|in$/.test(type) && target.closest(".tile")?.family;
    for (const part of element.querySelectorAll(".tile, .tie")) {
      part.classList.toggle("lit", part.litBy.includes(family));
    }
  };
  for (const type of ["mouseover", "mouseout", "focusin", "focusout"]) {
    element.addEventListener(type, light);
  }
  return { element, width: columns * width, height: rows * height };
}

/** A tile reaches its neighbours in the same region, and keeps clear of the others. */
function drawLand({ family, column, row, x, y, width, height }, tiles) {
  const gap = (right, below) => {
    const next = tiles.find((tile) => tile.column === column + right && tile.row === row + below);
    return next && next.family.region === family.region ? 0 : 2;
  };
  const [left, top] = [gap(-1, 0), gap(0, -1)];
  return svg("rect", {
    x: x + left,
    y: y + top,
    width: width - left - gap(1, 0),
    height: height - top - gap(0, 1),
    fill: colourOf(family),
    opacity: family.region === undefined ? 0.12 : 0.3,
    "shape-rendering": "crispEdges",
  });
}

function drawTies(tiles) {
  const closest = (a, b) => a.family.ties.keys().next().value === b.family;
  return tiles.flatMap((a, at) =>
    tiles
      .slice(0, at)
      .filter((b) => a.family.ties.has(b.family))
      .map((b) => {
        const [[x0, y0], [x1, y1]] = [a, b].map(({ x, y, height }) => [
          x + INDENT / 2,
          y + height / 2,
        ]);
        // A bow keeps a line off the dots and names that lie between its ends.
        const bow = [x0 === x1 && Math.abs(a.row - b.row) > 1 ? -24 : 0, y0 === y1 ? a.height : 0];
        const line = svg("path", {
          class: closest(a, b) || closest(b, a) ? "tie closest" : "tie",
          d: `M${x0},${y0}Q${(x0 + x1) / 2 + bow[0]},${(y0 + y1) / 2 + bow[1]} ${x1},${y1}`,
          "stroke-width": Math.min(Math.sqrt(a.family.ties.get(b.family)), 3),
        });
        return Object.assign(line, { litBy: [a.family, b.family] });
      }),
  );
}

function drawTile({ family, share, x, y, width, height }) {
  const isLarge = share > 0.25;
  const lines = twoLines(family.name, width - INDENT - 2, font(11, isLarge ? 600 : 400));
  const tied = [...family.ties.keys()];
  const told = [
    `${family.name}: ${counted(family.members.length, "model")}`,
    ...tied.map(({ name }) => `close to ${name}`),
  ];
  const element = svg(
    "a",
    {
      class: isLarge ? "tile large" : "tile",
      transform: `translate(${x},${y + height / 2})`,
      ...leadingTo(toGroup(family)),
    },
    svg("title", {}, told.join("\n")),
    svg("rect", { y: -height / 2, width, height, rx: 4 }),
    svg("circle", {
      cx: INDENT / 2,
      r: Math.max(LARGEST_RADIUS * Math.sqrt(share), 2),
      fill: colourOf(family),
      stroke: "#0007",
    }),
    lines.map((line, at) => svg("text", { x: INDENT, y: 10 + 12 * at - 6 * lines.length }, line)),
  );
  return Object.assign(element, { family, models: family.members, litBy: [family, ...tied] });
}
