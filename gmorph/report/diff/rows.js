// The searchable table of changes.

import { html, number, replace } from "dom.js";
import { SIGNS } from "picture.js";

const { document } = globalThis;

const ROWS_AT_ONCE = 200;

export const heading = (section) => section[0].toUpperCase() + section.slice(1);

/** The rows that came worded, and one for each node that has none. Nodes learn of their rows. */
export function rowsOf({ nodes, nodeOf }, pair) {
  const rows = (pair.rows ?? []).map(([section, status, v, x, title, lines]) => {
    const node = nodeOf[0][v] ?? nodeOf[1][x];
    const row = { section, status, title, lines, node };
    if (node?.section === section) {
      Object.assign(node, { row, status, altersNetwork: status !== "renamed" });
    } else if (node && section !== "names") node.hasNewValues = true;
    return row;
  });
  for (const node of nodes.filter((node) => !node.row)) rows.push((node.row = rowOf(node)));
  const sections = [...(pair.tally ?? []).map(([section]) => section), "species", "reactions"];
  const statuses = Object.keys(SIGNS);
  const rank = (row) =>
    statuses.length * sections.indexOf(row.section) + statuses.indexOf(row.status);
  return rows.sort((a, b) => rank(a) - rank(b));
}

function rowOf(node) {
  const { section, status, titles, details } = node;
  const title = [...new Set(titles.map((its) => its.join(", ")).filter(Boolean))].join(" → ");
  const versions = details.flatMap((its, side) => its.map((text) => ["-+"[side], [text]]));
  const hasTwo =
    section === "reactions" && node.altersNetwork && details.every((its) => its.length);
  const lines = hasTwo ? versions : [["", versions.at(-1)[1]]];
  return { section, status, title, lines, node };
}

export class Table {
  /** `onChoice` gets the node of the row that is clicked. */
  constructor(rows, onChoice, whenEmpty) {
    Object.assign(this, { rows, onChoice, whenEmpty, filter: null, limit: ROWS_AT_ONCE });
    this.search = html("input", {
      type: "search",
      placeholder: "Search names, equations and formulas",
      "aria-label": "Search the changes",
      input: () => this.restrict(this.filter),
    });
    this.list = html("div", { class: "rows" });
    this.element = html("div", { class: "table" }, this.search, this.list);
    this.fill();
  }

  /** Show only rows of one section and status, or all changes for null. */
  restrict(filter) {
    Object.assign(this, { filter, limit: ROWS_AT_ONCE, guest: null });
    this.fill();
    this.list.scrollTop = 0;
  }

  /** Mark the rows of a node. If none is listed, they come first. */
  choose(node) {
    const itsRows = () => [...this.shown].filter(([row]) => row.node === node);
    if (!itsRows().length) {
      this.guest = node;
      this.fill();
    }
    for (const [row, element] of this.shown) element.classList.toggle("chosen", row.node === node);
    if (!itsRows().some(([, element]) => element === document.activeElement)) {
      itsRows()[0][1].scrollIntoView({ block: "nearest" });
    }
  }

  fill() {
    const words = this.search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const isWanted = ({ section, status }) =>
      this.filter
        ? section === this.filter.section && status === this.filter.status
        : status !== "unchanged" || words.length;
    const found = this.rows.filter(
      (row) => isWanted(row) && words.every((word) => textOf(row).includes(word)),
    );
    const guests = this.guest ? this.rows.filter((row) => row.node === this.guest) : [];
    const listed = [...guests, ...found.slice(0, this.limit)];
    this.shown = new Map(listed.map((row) => [row, this.drawRow(row)]));
    const more = () => {
      this.limit += 5 * ROWS_AT_ONCE;
      this.fill();
    };
    const body = [...this.shown].map(([{ section }, element], at, all) => [
      section !== all[at - 1]?.[0].section &&
        html("tr", {}, html("th", { colspan: 2, scope: "col" }, heading(section))),
      element,
    ]);
    replace(
      this.list,
      html("table", {}, html("tbody", {}, body)),
      !listed.length && html("p", {}, words.length ? "Nothing matches." : this.whenEmpty),
      found.length > this.limit &&
        html("button", { click: more }, `Show more (${number(found.length - this.limit)} left)`),
    );
  }

  drawRow({ section, status, title, lines, node }) {
    const choose = () => node && this.onChoice(node);
    const evidence = node?.section === section ? [...node.evidence].filter(Boolean) : [];
    return html(
      "tr",
      {
        class: `row ${status}`,
        tabindex: node && 0,
        click: choose,
        keydown: (event) => event.key === "Enter" && choose(),
      },
      html("td", {}, html("i", { class: "mark", title: status }, SIGNS[status])),
      html(
        "td",
        {},
        html("b", {}, title),
        " ",
        lines.map((line) => drawLine(line, lines.length)),
        evidence.length && html("small", { class: "evidence" }, `evidence: ${evidence.join("; ")}`),
      ),
    );
  }
}

function drawLine([sign, parts], count) {
  const kind = { "-": "version old", "+": "version new", "?": "aside" }[sign];
  const text = parts.map((part, at) => (at % 2 ? html("mark", {}, part) : part));
  return html(kind || count > 1 ? "div" : "span", { class: kind }, text);
}

function textOf(row) {
  const { section, status, title, lines, node } = row;
  const words = () => [
    section,
    status,
    title,
    lines.map(([, parts]) => parts.join("")),
    node?.titles,
  ];
  return (row.text ??= words().flat(2).join(" ").toLowerCase());
}
