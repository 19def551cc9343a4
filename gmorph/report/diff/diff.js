// What differs between two models: a summary, one merged picture, and a table. See data.py.

import { html, number, replace } from "dom.js";
import { overlay } from "overlay.js";
import { Picture, SIGNS } from "picture.js";
import { Table, heading, rowsOf } from "rows.js";

/** Fill `parent`, a flex column that is in the document. */
export function showDiff(parent, modelA, modelB, pair) {
  const network = overlay([modelA, modelB], pair);
  const rows = rowsOf(network, pair);
  const choose = (node) => {
    picture.choose(node);
    table.choose(node);
  };
  const picture = new Picture(network.nodes, choose);
  const table = new Table(
    rows,
    choose,
    pair.rows ? "No change to list." : "No change to the network; values and laws not compared.",
  );
  replace(
    parent,
    html(
      "div",
      { class: "diff" },
      summary(pair.verdict, pair.tally ?? tallied(rows), table),
      html("div", { class: "panes" }, picture.element, table.element),
      html("p", { class: "remarks" }, pair.remarks.join(" ")),
    ),
  );
  picture.start();
}

/** A bare alignment says nothing of values, so what it pairs is only known to be shared. */
function tallied(rows) {
  const counts = new Map();
  for (const { section, status } of rows) {
    counts.set(`${section} ${status}`, (counts.get(`${section} ${status}`) ?? 0) + 1);
  }
  return [...counts].map(([key, count]) => {
    const [section, status] = key.split(" ");
    return [section, status, `${number(count)} ${status === "unchanged" ? "shared" : status}`];
  });
}

/** Each count is a button that narrows the table to what it counts. */
function summary(verdict, tally, table) {
  const buttons = tally.map(([section, status, words]) => {
    const click = ({ currentTarget: button }) => {
      const isOn = button.getAttribute("aria-pressed") !== "true";
      for (const each of buttons) each.setAttribute("aria-pressed", isOn && each === button);
      table.restrict(isOn ? { section, status } : null);
    };
    const mark = html("i", { class: "mark" }, SIGNS[status]);
    return html("button", { class: status, "aria-pressed": "false", click }, mark, words);
  });
  const groups = [...new Set(tally.map(([section]) => section))].map((section) => {
    const own = buttons.filter((_, at) => tally[at][0] === section);
    return html("div", {}, html("b", {}, heading(section)), own);
  });
  return html("div", { class: "summary" }, verdict && html("h2", {}, verdict), groups);
}
