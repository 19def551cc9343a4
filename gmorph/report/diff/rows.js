// The searchable table of changes.

import { html, number, replace } from "dom.js";
import { SIGNS } from "picture.js";

export const HEADINGS = {
  model: "Model",
  compartment: "Compartments",
  species: "Species",
  vertex: "Vertices",
  reaction: "Reactions",
  arc: "Arcs",
  rule: "Rules",
  "initial assignment": "Initial assignments",
  event: "Events",
  constraint: "Constraints",
  parameter: "Parameters",
};
const ROWS_AT_ONCE = 200;

/** The rows that came worded, and one for each node that has none. A node takes its row's status. */
export function rowsOf({ nodes, nodeOf }, pair) {
  const rows = (pair.rows ?? []).map(([subject, status, a, b, title, lines]) => {
    const node = a.length ? nodeOf[0][a[0]] : nodeOf[1][b[0]];
    const row = { subject, status, title, lines, node };
    if (node?.subject === subject) Object.assign(node, { row, status });
    return row;
  });
  for (const node of nodes.filter((node) => !node.row)) rows.push((node.row = rowOf(node)));
  const ranks = [Object.keys(HEADINGS), Object.keys(SIGNS)];
  const rank = (row) => 10 * ranks[0].indexOf(row.subject) + ranks[1].indexOf(row.status);
  return rows.sort((a, b) => rank(a) - rank(b));
}

function rowOf(node) {
  const { subject, status, titles, details } = node;
  const title = [...new Set(titles.map((its) => its.join(", ")).filter(Boolean))].join(" → ");
  const versions = details.flatMap((its, side) => its.map((text) => ["-+"[side], [text]]));
  const hasTwo = subject === "reaction" && node.altersNetwork && details.every((its) => its.length);
  const lines = hasTwo ? versions : [["", versions.at(-1)[1]]];
  return { subject, status, title, lines, node };
}

export class Table {
  /** `onChoice` gets the node of the row that is clicked. */
  constructor(rows, onChoice) {
    Object.assign(this, { rows, onChoice, filter: null, limit: ROWS_AT_ONCE });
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

  /** Show only rows of one subject and status, or all changes for null. */
  restrict(filter) {
    Object.assign(this, { filter, limit: ROWS_AT_ONCE, guest: null });
    this.fill();
    this.list.scrollTop = 0;
  }

  /** Mark a row. If it is not listed, it comes first. */
  choose(row) {
    if (!this.shown.has(row)) {
      this.guest = row;
      this.fill();
    }
    for (const [each, element] of this.shown) element.classList.toggle("chosen", each === row);
    this.shown.get(row).scrollIntoView({ block: "nearest" });
  }

  fill() {
    const words = this.search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const isWanted = ({ subject, status }) =>
      this.filter
        ? subject === this.filter.subject && status === this.filter.status
        : status !== "unchanged" || words.length;
    const found = this.rows.filter(
      (row) => isWanted(row) && words.every((word) => textOf(row).includes(word)),
    );
    const listed = [this.guest ?? [], found.slice(0, this.limit)].flat();
    this.shown = new Map(listed.map((row) => [row, this.drawRow(row)]));
    const more = () => {
      this.limit += 5 * ROWS_AT_ONCE;
      this.fill();
    };
    const body = [...this.shown].map(([{ subject }, element], at, all) => [
      subject !== all[at - 1]?.[0].subject &&
        html("tr", {}, html("th", { colspan: 2, scope: "col" }, HEADINGS[subject])),
      element,
    ]);
    replace(
      this.list,
      html("table", {}, html("tbody", {}, body)),
      !listed.length && html("p", {}, words.length ? "Nothing matches." : "No change to list."),
      found.length > this.limit &&
        html("button", { click: more }, `Show more (${number(found.length - this.limit)} left)`),
    );
  }

  drawRow({ status, title, lines, node }) {
    const choose = () => node && this.onChoice(node);
    const evidence = [...(node?.evidence ?? [])].filter(Boolean);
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
        evidence.length && html("small", {}, `paired by ${evidence.join("; ")}`),
      ),
    );
  }
}

function drawLine([sign, parts], count) {
  const kind = { "-": "version old", "+": "version new" }[sign];
  const text = parts.map((part, at) => (at % 2 ? html("mark", {}, part) : part));
  return html(kind || count > 1 ? "div" : "span", { class: kind }, text);
}

function textOf(row) {
  const { subject, status, title, lines, node } = row;
  const words = () => [subject, status, title, lines.map(([, parts]) => parts.join("")), node?.titles];
  return (row.text ??= words().flat(2).join(" ").toLowerCase());
}
