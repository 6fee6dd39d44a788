// The editor sends the program to the server, and gives the viewer its slides a
// page at a time. The address's fragment always holds what is on show.

import { element, make, part, Viewer } from "./viewer.js";

/** @typedef {{message: string, line: number, column: number, endLine: number, endColumn: number}} Problem */
/** @typedef {{output: string, slides: import("./viewer.js").Slide[]}} Page */

const PAGE = 40;
const program = element("program", HTMLTextAreaElement);
const example = element("example", HTMLSelectElement);
const syntax = element("syntax", HTMLSelectElement);
const order = element("order", HTMLSelectElement);
const switches = ["syntax", "strategy", "order", "continuations", "style"].map((id) => element(id, HTMLSelectElement));
/** @type {{Name: string, Text: string}[]} */
const examples = JSON.parse(part("examples").textContent ?? "");
/** @type {Record<string, string>} */
const start = JSON.parse(part("start").textContent ?? "");
const viewer = new Viewer();

let width = 0;
let loading = new AbortController();
let paging = new AbortController();
let typing = 0;
let recording = 0;

class ProgramError extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.message);
    this.problem = problem;
  }
}

/**
 * @param {string} name
 * @param {object} request
 * @param {AbortController} controller Aborting it stops the server's work.
 */
async function call(name, request, { signal }) {
  const body = JSON.stringify(request);
  const response = await fetch(`api/${name}`, { method: "POST", headers: { "Content-Type": "application/json" }, body, signal }).catch((error) => {
    throw signal.aborted ? error : new Error("The server does not answer. Is rewrite serve still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  const answer = await response.json();
  if (answer.error) throw new ProgramError(answer.error);
  return answer;
}

/** @returns {Record<string, string>} */
function settings() {
  return { program: program.value, ...Object.fromEntries(switches.map((s) => [s.id, s.value])) };
}

/**
 * Returns how many characters fit on a line of an element.
 * @param {HTMLElement} box
 */
function columns(box) {
  const probe = box.appendChild(make("span", "", "0".repeat(10)));
  const fit = Math.floor((box.clientWidth / probe.getBoundingClientRect().width) * 10) - 2;
  probe.remove();
  return fit;
}

/**
 * @param {object} request
 * @param {import("./viewer.js").Summary} summary
 * @returns {import("./viewer.js").Source}
 */
function source(request, summary) {
  /** @type {{from: number, page: Promise<Page>, controller: AbortController} | undefined} */
  let held;
  /**
   * @param {string} name
   * @param {object} more
   */
  const ask = (name, more) => {
    paging.abort();
    paging = new AbortController();
    return call(name, { ...request, phrase: summary.phrase, ...more }, paging);
  };
  return {
    summary,
    last: summary.steps,
    seek: async (after) => (await ask("seek", { from: after })).step,
    async get(at) {
      // A page starts one slide early, to have the term before its first step.
      const from = Math.max(at - (at % PAGE) - 1, 0);
      if (held?.from !== from || held.controller.signal.aborted) held = { from, page: ask("slides", { from, count: PAGE + 1, width }), controller: paging };
      const { output, slides } = await held.page;
      const shown = slides.slice(0, at - from + 1), slide = slides.at(at - from);
      if (!slide) throw new Error("This step is beyond the stepper's limits.");
      return { slide, before: shown.at(-2), output: output + shown.map((s) => s.printed).join("") };
    },
  };
}

/** @param {Problem} problem */
function describe(problem) {
  return (problem.line ? `Line ${problem.line}, column ${problem.column}: ` : "") + problem.message;
}

/** Chooses the order that goes with the syntax. */
function implyOrder() {
  order.value = syntax.value === "ocaml" ? "rtl" : "ltr";
}

/**
 * Shows a problem under the editor and marks its place, or clears the last one.
 * @param {Problem} [problem]
 */
function report(problem) {
  const lines = program.value.normalize().split("\n").map((line) => [...line]);
  /** @type {(line: number, column: number) => number} */
  const offset = (line, column) => [...lines.slice(0, line - 1), lines[line - 1]?.slice(0, column - 1) ?? []].map((l) => l.join("")).join("\n").length;
  const text = `${program.value.normalize()} \n`;
  if (problem?.line) {
    const from = offset(problem.line, problem.column), to = Math.max(offset(problem.endLine, problem.endColumn), from + 1);
    part("backdrop").replaceChildren(text.slice(0, from), make("mark", "", text.slice(from, to)), text.slice(to));
  } else {
    part("backdrop").textContent = text;
  }
  part("problem").textContent = problem ? describe(problem) : "";
  part("warnings").replaceChildren();
  program.ariaInvalid = String(Boolean(problem));
}

/**
 * Runs what the editor holds, and shows a step of one of its phrases.
 * @param {number} phrase
 * @param {number} step
 */
async function load(phrase, step) {
  clearTimeout(typing);
  loading.abort();
  const controller = (loading = new AbortController()), request = settings();
  report();
  document.body.classList.add("stale");
  viewer.say("Running…");
  try {
    const answer = await call("load", { ...request, width: columns(part("backdrop")) - 3 }, controller);
    /** @type {Problem[]} */
    const warnings = answer.warnings;
    part("warnings").replaceChildren(...warnings.map((warning) => make("li", "", describe(warning))));
    part("types").textContent = answer.types;
    part("cps").textContent = answer.cps;
    /** @type {import("./viewer.js").Summary[]} */
    const summaries = answer.phrases;
    width = columns(part("term"));
    viewer.onMove = () => {
      const fragment = new URLSearchParams({ v: "1", ...request, phrase: String(viewer.chosen), step: String(viewer.at) });
      clearTimeout(recording); // browsers ration changes to the address
      recording = setTimeout(() => history.replaceState(null, "", `#${fragment}`), 50);
    };
    await viewer.show(summaries.map((summary) => source(request, summary)), phrase, step);
    if (!controller.signal.aborted) document.body.classList.remove("stale");
  } catch (error) {
    if (controller.signal.aborted || !(error instanceof Error)) return;
    report(error instanceof ProgramError ? error.problem : { message: error.message, line: 0, column: 0, endLine: 0, endColumn: 0 });
    viewer.say("The program has an error.", true);
  }
}

/** Shows what the fragment names, or else what the server started with. */
function open() {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const given = fragment.has("program") ? Object.fromEntries(fragment) : start;
  program.value = given.program;
  for (const s of switches) s.selectedIndex = Math.max([...s.options].findIndex((option) => option.value === given[s.id]), 0);
  if (!given.order) implyOrder();
  example.value = examples.find(({ Text }) => Text === given.program)?.Name ?? "";
  load(Math.trunc(Number(given.phrase)) || 0, Math.trunc(Number(given.step)) || 0);
}

program.oninput = () => {
  example.value = "";
  report();
  clearTimeout(typing);
  typing = setTimeout(() => load(viewer.chosen, 0), 300);
};
example.onchange = () => {
  const chosen = examples.find(({ Name }) => Name === example.value);
  if (!chosen) return;
  program.value = chosen.Text;
  syntax.value = "rw";
  implyOrder(); // the examples' comments give their results from left to right
  load(0, 0);
};
for (const s of switches) s.onchange = () => load(viewer.chosen, s.id === "style" ? viewer.at : 0);
syntax.onchange = () => {
  implyOrder();
  load(viewer.chosen, 0);
};
part("share").onclick = () =>
  navigator.clipboard.writeText(location.href).then(
    () => viewer.say("The link to this step is copied."),
    () => viewer.say("The address bar holds the link to this step."),
  );
addEventListener("hashchange", open);

let resizing = 0;
new ResizeObserver(() => {
  clearTimeout(resizing);
  resizing = setTimeout(() => {
    if (width !== 0 && Math.abs(columns(part("term")) - width) > 2) load(viewer.chosen, viewer.at);
  }, 200);
}).observe(part("sequence"));

open();
