// Points whose distances follow a graph's path lengths, by stochastic gradient descent on the stress
// (Zheng, Pawar and Goodman, "Graph drawing by stochastic gradient descent", 2019).

const ROUNDS = 30;
const MOST_TERMS = 300_000;
const TERMS_FOR_ALL_STARTS = 20_000;
const MOST_STARTS = 12;

/** `links` are the neighbours of each vertex of a connected graph. The picture lies on its side. */
export function leastStress(links, lengthOf) {
  const random = seeded();
  const terms = stressTerms(links, lengthOf, random);
  const starts = Math.min(Math.ceil(TERMS_FOR_ALL_STARTS / (terms.length + 1)), MOST_STARTS);
  const attempts = Array.from({ length: starts }, () => descend(links.length, terms, random));
  return levelled(attempts.sort((a, b) => a.stress - b.stress)[0]);
}

/** The same graph always gets the same picture. */
export function seeded() {
  let state = 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

function shuffle(items, random) {
  for (let at = items.length - 1; at > 0; at--) {
    const other = Math.floor(random() * (at + 1));
    const item = items[at];
    items[at] = items[other];
    items[other] = item;
  }
  return items;
}

/** Every pair of a small graph; in a large one the links, and each vertex against some pivots. */
function stressTerms(links, lengthOf, random) {
  const count = Math.ceil((2 * MOST_TERMS) / links.length);
  const isSampled = count < links.length;
  const pivots = shuffle([...links.keys()], random).slice(0, isSampled ? count / 2 : count);
  const terms = [];
  for (const b of pivots) {
    pathLengths(links, lengthOf, b).forEach((length, a) => {
      if (isSampled && a !== b) {
        // A pivot stands for many vertices, and would be torn about if they all moved it.
        terms.push({ a, b, length, weight: links.length / pivots.length / length ** 2, back: 0 });
      } else if (a < b) terms.push({ a, b, length, weight: length ** -2, back: 1 });
    });
  }
  for (const a of isSampled ? links.keys() : []) {
    for (const b of links[a].filter((next) => a < next)) {
      terms.push({ a, b, length: lengthOf(a, b), weight: lengthOf(a, b) ** -2, back: 1 });
    }
  }
  // Copied in their new order, so that they are read from memory in sequence.
  return shuffle(terms, random).map((term) => ({ ...term }));
}

/** Along the paths with the fewest links. */
function pathLengths(links, lengthOf, start) {
  const lengths = new Float64Array(links.length).fill(-1);
  lengths[start] = 0;
  const queue = [start];
  for (const vertex of queue) {
    for (const next of links[vertex]) {
      if (lengths[next] >= 0) continue;
      lengths[next] = lengths[vertex] + lengthOf(vertex, next);
      queue.push(next);
    }
  }
  return lengths;
}

function descend(count, terms, random) {
  const [xs, ys] = [0, 1].map(() => Float64Array.from({ length: count }, random));
  const first = 1 / terms.reduce((least, { weight }) => Math.min(least, weight), 1);
  const last = 0.03 / terms.reduce((most, { weight }) => Math.max(most, weight), 0);
  let stress = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const rate = first * (last / first) ** (round / (ROUNDS - 1));
    stress = 0;
    for (const { a, b, length, weight, back } of terms) {
      const dx = xs[a] - xs[b];
      const dy = ys[a] - ys[b];
      const apart = Math.sqrt(dx * dx + dy * dy) || 1e-6;
      const step = (Math.min(rate * weight, 1) * (apart - length)) / (2 * apart);
      stress += weight * (apart - length) ** 2;
      xs[a] -= step * dx;
      ys[a] -= step * dy;
      xs[b] += back * step * dx;
      ys[b] += back * step * dy;
    }
  }
  return { xs, ys, stress };
}

/** Centred on the origin, and turned so that the longest axis is level. */
function levelled({ xs, ys }) {
  const [x0, y0] = [xs, ys].map((values) => values.reduce((a, b) => a + b) / values.length);
  const points = Array.from(xs, (x, at) => [x - x0, ys[at] - y0]);
  const sum = (of) => points.reduce((total, [x, y]) => total + of(x, y), 0);
  const angle =
    Math.atan2(
      sum((x, y) => 2 * x * y),
      sum((x, y) => x * x - y * y),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(([x, y]) => [x * cos + y * sin, y * cos - x * sin]);
}
