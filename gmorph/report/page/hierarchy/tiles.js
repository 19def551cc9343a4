// A cell of a grid for each family, so that tied families and those of one region lie together.

import { seeded } from "stress.js";

const TRIES_PER_CELL = 1200;
const HEAT = 15;
const REGION_PULL = 8;
// A line along a row runs through names, so a step sideways costs more than a step down.
const SIDEWAYS = 2.2;

/** Each family as [column, row]. Simulated annealing swaps them, the same way every time. */
export function tiled(families, columns, rows) {
  const count = columns * rows;
  const pulls = families.map((family) => {
    if (family.region === undefined) return [];
    const regional = families.filter(({ region }) => region === family.region).length;
    return families.flatMap((other, at) => {
      const shared = other.region === family.region ? REGION_PULL / regional : 0;
      const pull = Math.sqrt(family.ties.get(other) ?? 0) + shared;
      return pull && other !== family ? { at, pull } : [];
    });
  });
  // Families with no tie gather at the foot, the small ones lowest.
  const falls = families.map(({ members }, at) => (pulls[at].length ? 0 : 1 + 2 / members.length));
  const xs = Int32Array.from({ length: count }, (_, at) => at % columns);
  const ys = Int32Array.from({ length: count }, (_, at) => at / columns);
  const strain = (at) => {
    if (at >= families.length) return 0;
    let sum = -falls[at] * ys[at];
    for (const tie of pulls[at]) {
      const across = SIDEWAYS * (xs[at] - xs[tie.at]);
      const down = ys[at] - ys[tie.at];
      sum += tie.pull * Math.sqrt(across * across + down * down);
    }
    return sum;
  };
  const swap = (values, a, b) => {
    const first = values[a];
    values[a] = values[b];
    values[b] = first;
  };
  const random = seeded();
  const tries = TRIES_PER_CELL * count;
  for (let left = tries; left > 0; left--) {
    const a = Math.floor(random() * families.length);
    const b = Math.floor(random() * count);
    const allowed = strain(a) + strain(b) - HEAT * (left / tries) ** 2 * Math.log(random());
    swap(xs, a, b);
    swap(ys, a, b);
    if (strain(a) + strain(b) < allowed) continue;
    swap(xs, a, b);
    swap(ys, a, b);
  }
  return families.map((_, at) => [xs[at], ys[at]]);
}
