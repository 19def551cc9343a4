// What one picture shows: the whole of a small network, or some changed neighbourhoods of a large one.

const LARGEST_WHOLE = 130;
const MOST_CHANGES = 10;
const MOST_LINKS = 12;

const isHub = (node) => node.links.length > MOST_LINKS;

const neighbours = (node) => node.links.map(({ ends }) => ends[ends[0] === node ? 1 : 0]);

export const fitsWhole = (nodes) => nodes.length <= LARGEST_WHOLE;

export function whole(nodes) {
  const reactions = nodes.filter((node) => node.section === "reactions").length;
  const isBusy = (node) =>
    reactions > 12 && new Set(neighbours(node)).size >= Math.max(7, reactions / 5);
  return withCopies(nodes, [...new Set(nodes.flatMap((node) => node.links))], isBusy);
}

/** A species such as ATP would tie everything together, so each reaction gets its own copy. */
function withCopies(nodes, links, isBusy) {
  const copies = new Map();
  const redrawn = links.map((link) => {
    const [species, reaction] = link.ends;
    if (species.section !== "species" || !isBusy(species)) return link;
    const key = `${species.number} ${reaction.number}`;
    if (!copies.has(key)) copies.set(key, { ...species, original: species });
    return { ...link, ends: [copies.get(key), reaction] };
  });
  const copied = new Set([...copies.values()].map((copy) => copy.original));
  const all = [
    ...nodes.filter((node) => !copied.has(node)),
    ...redrawn.flatMap((link) => link.ends),
  ];
  return { nodes: [...new Set(all)], links: redrawn };
}

/** The changed nodes in batches. Those that touch stay together, and the largest clusters come first. */
export function neighbourhoods(nodes) {
  const rewired = nodes.filter((node) => node.altersNetwork);
  const changed = new Set(rewired.length ? rewired : nodes.filter((node) => node.hasNewValues));
  const clusters = [];
  for (const start of [...changed].sort((a, b) => isHub(a) - isHub(b))) {
    if (!changed.delete(start)) continue;
    const cluster = [start];
    for (const node of cluster) {
      const near = isHub(node) ? [] : neighbours(node).filter((next) => !isHub(next));
      for (const next of [
        ...near,
        ...near.filter((n) => n.section === "species").flatMap(neighbours),
      ]) {
        const hasRoom = next.section === "species" || weight(cluster) < MOST_CHANGES;
        if (hasRoom && !isHub(next) && changed.delete(next)) cluster.push(next);
      }
    }
    clusters.push(cluster);
  }
  const batches = [];
  for (const cluster of clusters.sort((a, b) => b.length - a.length)) {
    const last = batches.at(-1);
    if (last && weight(last) + weight(cluster) <= MOST_CHANGES) last.push(...cluster);
    else batches.push(cluster);
  }
  return batches;
}

const weight = (nodes) =>
  Math.max(nodes.filter((n) => n.section !== "species").length, nodes.length / 3);

/** These nodes, the reactions of those that are species, and who takes part in all the reactions. */
export function around(focus) {
  const centres = new Set(focus.filter((node) => node.section !== "species"));
  for (const node of focus.filter((node) => node.section === "species")) {
    const reactions = neighbours(node);
    if (!reactions.some((reaction) => centres.has(reaction))) {
      for (const reaction of reactions.slice(0, MOST_LINKS)) centres.add(reaction);
    }
  }
  // Of a reaction as large as that of biomass, only the participants that changed or are asked for.
  const matters = (link) => link.ends.every((end) => focus.includes(end));
  const linksOf = (node) =>
    isHub(node)
      ? [
          ...node.links.filter(matters),
          ...node.links.filter((link) => link.status !== "unchanged").slice(0, MOST_LINKS),
        ]
      : node.links;
  const links = [...new Set([...centres].flatMap(linksOf))];
  return withCopies([...focus, ...centres], links, (node) => isHub(node) && !focus.includes(node));
}
