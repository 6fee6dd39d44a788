// What is known of the calculus in the editor: its errors, and the verdicts of rewrite check.

import { button, make, part } from "./dom.js";
import { call, Refusal, turns } from "./server.js";

/** @typedef {{status: string, claim: string, detail: string, example?: string}} Verdict */

export const nextCheck = turns();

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
    const isFirstFailure = i === all.findIndex((verdict) => ["fails", "found"].includes(verdict.status));
    const more = make("details", make("summary", ...heading), make("pre", ...linked(detail, isFirstFailure)));
    if (example && !example.includes("…")) more.append(button(".link", () => run(example), "Step through this term"));
    return make(`li.${status}`, Object.assign(more, { open: isFirstFailure }));
  };

  list.classList.add("stale");
  try {
    const { model, warnings, verdicts } = await call("check", request, signal);
    part("relations").hidden = !model;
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
