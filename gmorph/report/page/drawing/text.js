// Fitting text to a width, which SVG and canvas leave to the caller.

const { document, getComputedStyle } = globalThis;

const ruler = document.createElement("canvas").getContext("2d");
const FAMILY = getComputedStyle(document.body).fontFamily;

export const font = (size, weight = 400) => `${weight} ${size}px ${FAMILY}`;

export function widthOf(text, inFont) {
  ruler.font = inFont;
  return ruler.measureText(text).width;
}

/** The text on one line, with an ellipsis in place of what does not fit. */
export function shortened(text, width, inFont) {
  const line = text.replace(/\s+/g, " ").trim();
  const full = widthOf(line, inFont);
  if (full <= width) return line;
  const kept = [...line].slice(0, Math.ceil((line.length * width) / full) + 1);
  while (kept.length && widthOf(`${kept.join("")}…`, inFont) > width) kept.pop();
  return `${kept.join("").trimEnd()}…`;
}

/** The text on one line or two, broken after a space, hyphen or underscore. */
export function twoLines(text, width, inFont) {
  const words = text.trim().split(/(?<=[\s_-])/);
  let first = words.shift();
  while (words.length && widthOf(first + words[0], inFont) <= width) first += words.shift();
  return [first, words.join("")].filter(Boolean).map((line) => shortened(line, width, inFont));
}
