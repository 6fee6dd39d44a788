// What is known of the calculus in the editor: its errors, and the verdicts of rewrite check.

import { button, make, part } from "./dom.js";
import { call, Refusal, turns } from "./server.js";

/** @typedef {{status: string, claim: string, detail: string, example?: string}} Verdict */

export const nextCheck = turns();

/**
 * Draws a text from a terminal. A line of ‾, ^ or - would come adrift where the line above
 * it wraps, so it becomes an underline.
 * @param {string} text
 * @param {(text: string) => (Node | string)[]} drawPlain
 */
function underlined(text, drawPlain) {
  const lines = text.split("\n"), markers = lines.map((line, i) => (i > 0 ? line.match(/^( *)(‾+|\^+|-+)$/) : null));
  return lines.flatMap((line, i) => {
    const marker = markers[i + 1], characters = [...`${line}\n`];
    if (markers[i]) return [];
    if (!marker) return drawPlain(`${line}\n`);
    const [from, to] = [marker[1].length, marker[0].length];
    return [characters.slice(0, from).join(""), make("u", characters.slice(from, to).join("")), characters.slice(to).join("")];
  });
}

/**
 * @param {Record<string, string>} request
 * @param {import("./field.js").Field} field Of the calculus.
 * @param {(program: string) => void} run
 */
export async function check(request, field, run) {
  const signal = nextCheck(), list = part("verdicts");
  /** @type {number[]} */
  const blamed = [];

  /**
   * Returns a text in which each place of the calculus is a link.
   * @param {string} detail
   * @param {boolean} isAtFault
   */
  const linked = (detail, isAtFault) =>
    detail.split(`${request.name}:`).flatMap((piece, i) => {
      const [place, line, column] = (i > 0 && piece.match(/^(\d+):(\d+)/)) || [];
      if (!place) return [i > 0 ? `${request.name}:${piece}` : piece];
      if (isAtFault) blamed.push(Number(line));
      return [field.link(`line ${line}`, Number(line), Number(column)), piece.slice(place.length)];
    });

  /** @type {(verdict: Verdict, i: number, all: Verdict[]) => HTMLElement} */
  const item = ({ status, claim, detail, example }, i, all) => {
    const heading = [make("b", status), " ", claim];
    if (!detail) return make(`li.${status}`, ...heading);
    const isFirstFailure = i === all.findIndex((verdict) => ["fails", "refuted"].includes(verdict.status));
    const more = make("details", make("summary", ...heading), make("pre", ...underlined(detail, (text) => linked(text, isFirstFailure))));
    if (example && !example.includes("…")) more.append(button(".link", () => run(example), "Step through this term"));
    return make(`li.${status}`, Object.assign(more, { open: isFirstFailure }));
  };

  list.classList.add("stale");
  try {
    const { warnings, verdicts } = await call("check", request, signal);
    field.report(undefined, warnings);
    list.replaceChildren(...verdicts.map(item));
    field.blame(blamed);
  } catch (error) {
    if (signal.aborted || !(error instanceof Error)) return;
    list.replaceChildren();
    field.report(error instanceof Refusal ? error.problem : { message: error.message });
  }
  list.classList.remove("stale");
}
