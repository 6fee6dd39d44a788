// Drawing a term, which the server has already laid out and marked.

import { make } from "./dom.js";

/** @typedef {[text: string, kind: string, marks: number][][]} Lines */
/** @typedef {(marks: number) => string} Painter Gives the class of some text, or "". */

// These are the marks of package layout.
export const REDEX = 1, CONTRACTUM = 4, CAPTURED = 8, LEAVING = 32, FILLER = 64, IDLE = 128;

/** @type {Record<string, string>} */
const TITLES = { redex: "the redex", contractum: "the contractum", moving: "the context that moves" };

/** @type {Painter} */
export const redexOnly = (marks) => ((marks & (REDEX | IDLE)) === REDEX ? "redex" : "");

/**
 * Paints the term before a step. A context is captured around the redex, or resumed within it.
 * @param {boolean} captures
 * @returns {Painter}
 */
export const departing = (captures) => (marks) => (marks & LEAVING && !(captures && marks & REDEX) ? "moving" : redexOnly(marks));

/** @type {Painter} */
export const arriving = (marks) => ((marks & (CAPTURED | FILLER)) === CAPTURED ? "moving" : marks & CONTRACTUM ? "contractum" : "");

/**
 * @param {Lines} lines
 * @param {Painter} paint
 */
export function draw(lines, paint = () => "") {
  const drawn = document.createDocumentFragment();
  lines.forEach((line, i) => {
    if (i > 0) drawn.append("\n");
    /** @type {HTMLElement | undefined} */
    let stretch;
    for (const [text, kind, marks] of line) {
      const mark = paint(marks);
      if (stretch?.className !== mark) drawn.append((stretch = Object.assign(make(`span.${mark}`), { title: TITLES[mark] ?? "" })));
      stretch.append(kind ? make(`span.${kind}`, text) : text);
    }
  });
  return drawn;
}

/**
 * Returns a few lines of a tall term, around the first that has some mark.
 * @param {Lines} lines
 * @param {number} marks
 * @returns {Lines}
 */
export function few(lines, marks) {
  const MOST = 3;
  if (lines.length <= MOST + 1) return lines;
  const marked = lines.findIndex((line) => line.some((span) => span[2] & marks));
  const from = marked < MOST ? 0 : Math.min(marked, lines.length - MOST);
  const kept = lines.slice(from, from + MOST);
  if (from > 0) kept[0] = [["… ", "", 0], ...kept[0].filter(([text], i) => i > 0 || text.trim() !== "")];
  if (from + MOST < lines.length) kept[MOST - 1] = [...kept[MOST - 1], [" …", "", 0]];
  return kept;
}

/**
 * Returns each character of a term with its marks.
 * @param {Lines} lines
 */
export function characters(lines) {
  return lines.flatMap((line, i) => [...(i > 0 ? [{ text: "\n", marks: 0 }] : []), ...line.flatMap(([all, , marks]) => [...all].map((text) => ({ text, marks })))]);
}
