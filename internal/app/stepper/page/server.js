// Asking the server, which keeps nothing: each request holds the whole program.

/**
 * @typedef {object} Problem
 * @property {string} message
 * @property {number} [line] With none, it has no place.
 * @property {number} [column]
 * @property {number} [endLine]
 * @property {number} [endColumn]
 * @property {"calculus" | "machine"} [in] If the program is not at fault.
 */

export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.message);
    this.problem = problem;
  }
}

/**
 * @param {string} name
 * @param {object} request
 * @param {AbortSignal} signal Aborting it stops the server's work.
 */
export async function call(name, request, signal) {
  const body = JSON.stringify(request);
  const response = await fetch(`api/${name}`, { method: "POST", headers: { "Content-Type": "application/json" }, body, signal }).catch((error) => {
    throw signal.aborted ? error : new Error("The server does not answer. Is rewrite serve still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  const answer = await response.json();
  if (answer.error) throw new Refusal(answer.error);
  return answer;
}

/** Returns a function that gives a new signal, and aborts the one that it gave before. */
export function turns() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    return (controller = new AbortController()).signal;
  };
}

const nextSearch = turns();

/**
 * @param {object} request
 * @param {import("./viewer.js").Summary} summary
 * @returns {import("./viewer.js").Source}
 */
export function served(request, summary) {
  return {
    summary,
    rows(rules, width) {
      const common = { ...request, phrase: summary.phrase, rules, width }, isWhole = rules.length === 0;
      return {
        last: isWhole ? summary.last : summary.rules.reduce((sum, { name, steps }) => sum + (rules.includes(name) ? steps : 0), 0),
        get: (from, count, signal) => call("slides", { ...common, from, count }, signal),
        seek: async (after) => (await call("seek", { ...common, from: after, step: summary.last }, nextSearch())).row,
        find: async (step) => (isWhole ? step : (await call("row", { ...common, step: Math.min(step, summary.last) }, nextSearch())).row),
      };
    },
  };
}
