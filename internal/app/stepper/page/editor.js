// The editor sends the program and its calculus to the server, and gives the viewer what comes back.

import { offerChoices } from "./choices.js";
import { columns, element, fill, make, part } from "./dom.js";
import { Field } from "./field.js";
import { fragmentOf, readFragment } from "./link.js";
import { call, Refusal, served, turns } from "./server.js";
import { check, nextCheck } from "./verdicts.js";
import { OPENING, Viewer } from "./viewer.js";

/** @typedef {import("./link.js").Spot} Spot */

const program = new Field("program", ""), calculus = new Field("calculus", "calculus-");
const relation = element("relation", HTMLInputElement);
const [library, example, most] = ["library", "example", "most"].map((id) => element(id, HTMLSelectElement));
const switches = ["syntax", "strategy", "order", "continuations", "style"].map((id) => element(id, HTMLSelectElement));
const [syntax, , order] = switches;
const views = part("views").querySelectorAll("button");

/** @param {string} id */
const given = (id) => JSON.parse(part(id).textContent ?? "");
/** @type {{Name: string, Text: string}[]} */
const examples = given("examples");
/** @type {{Name: string, Text: string, Program: string}[]} */
const calculi = given("calculi");

const viewer = new Viewer();
const nextLoad = turns(), nextChoices = turns();

/** The name of the calculus, or "" for the built-in language. */
let name = "";
/** @type {Map<string, Record<string, string>>} What the editors held for each choice of calculus that was left. */
const drafts = new Map();
let chosen = "";
/** @type {Spot} */
let spot = fresh("steps");
let typing = 0, recording = 0, resizing = 0;

/**
 * @param {string} view
 * @param {number} phrase
 * @returns {Spot}
 */
function fresh(view, phrase = OPENING) {
  return { view, phrase, step: OPENING, rules: [], choices: {} };
}

const isModel = () => /^#lang /m.test(calculus.text);

/** @returns {Record<string, string>} */
function settings() {
  if (!name) return { program: program.text, ...Object.fromEntries(switches.map((s) => [s.id, s.value])) };
  return { program: program.text, calculus: calculus.text, name: isModel() && !name.endsWith(".rkt") ? "model.rkt" : name, ...(isModel() && relation.value && { relation: relation.value }) };
}

/** Chooses the order that goes with the syntax. */
function implyOrder() {
  order.value = syntax.value === "ocaml" ? "rtl" : "ltr";
}

/** Names the calculus in the menu: one of the library's, or one of the reader's own, whose values start with a star. */
function label() {
  const known = calculi.find(({ Text }) => Text === calculus.text);
  chosen = !name ? "" : (known?.Name ?? `*${name}`);
  const own = [...new Set([...drafts.keys(), chosen])].filter((value) => value.startsWith("*")).map((value) => value.slice(1));
  part("own").replaceChildren(...own.map((title) => new Option(calculi.some(({ Name }) => Name === title) ? `${title}, edited` : title, `*${title}`)));
  part("own").hidden = own.length === 0;
  library.value = chosen;
}

/** @param {Record<string, string>} wanted */
function edit(wanted) {
  clearTimeout(typing);
  name = wanted.name || (wanted.calculus ? "calculus" : "");
  document.body.classList.toggle("calculus", Boolean(name));
  part("definition").hidden = !name;
  program.text = wanted.program;
  calculus.text = wanted.calculus ?? "";
  relation.value = wanted.relation ?? "";
  for (const s of switches) s.selectedIndex = Math.max([...s.options].findIndex((option) => option.value === wanted[s.id]), 0);
  if (!wanted.order) implyOrder();
  example.value = examples.find(({ Text }) => Text === wanted.program)?.Name ?? "";
  label();
  for (const id of ["types", "cps", "verdicts"]) part(id).replaceChildren();
  for (const id of ["types", "cps"]) fill(id);
  verify();
}

function verify() {
  if (!name) return void nextCheck();
  part("relations").hidden = !isModel();
  check({ ...settings(), program: "" }, calculus, (term) => {
    keep();
    program.text = term;
    load(fresh("steps"));
  });
}

function recordNow() {
  history.replaceState(null, "", fragmentOf(settings(), spot));
}

function record() {
  clearTimeout(recording); // browsers ration changes to the address
  recording = setTimeout(recordNow, 50);
}

/** Lets the browser's Back button bring back the text that is about to be replaced. */
function keep() {
  recordNow();
  history.pushState(null, "");
}

/**
 * @param {object} request
 * @param {AbortSignal} signal
 */
async function drawGraph(request, signal) {
  const { svg } = await call("graph", { ...request, count: Number(most.value) }, signal);
  // As an image, the picture can run nothing. It still follows the page's theme.
  const src = `data:image/svg+xml,${encodeURIComponent(svg.replace("<svg ", '<svg style="color-scheme: light dark" '))}`;
  const picture = Object.assign(make("img"), { src, alt: "The terms that the phrase reaches, and the rules between them" });
  picture.onclick = () => picture.classList.toggle("whole");
  part("graph").replaceChildren(picture);
  viewer.say("");
}

/** Shows the file of the derived machine, scrolled to its transitions. */
function drawMachine(text = "") {
  const start = Math.max(text.search(/^rules/m), 0), rules = make("span", text.slice(start));
  fill("machine", text.slice(0, start), rules);
  part("machine").scrollTop += rules.getBoundingClientRect().top - part("machine").getBoundingClientRect().top - 4;
}

/** @param {import("./server.js").Problem} problem */
function refuse(problem) {
  viewer.clear();
  part("graph").replaceChildren();
  drawMachine();
  if (problem.in === "machine") return viewer.say(problem.message, true);
  part("phrases").hidden = true;
  for (const id of ["types", "cps"]) fill(id);
  if (problem.in === "calculus") calculus.report(problem);
  else program.report(problem);
  viewer.say(`The ${problem.in ?? "program"} has an error, which is shown under its editor.`);
}

/**
 * Runs what the editors hold, and shows a spot of it.
 * @param {Spot} to
 * @param {number} phrase Which of the server's phrases the choices are for, if that is known.
 */
async function load(to, phrase = -1) {
  const signal = nextLoad(), { view, choices } = (spot = to);
  const request = { ...settings(), machine: view === "machine", choices };
  viewer.stop();
  record();
  program.report();
  document.body.classList.add("stale");
  document.body.classList.toggle("graph", view === "graph");
  for (const button of views) button.ariaPressed = String(button.value === view);
  const slow = setTimeout(() => signal.aborted || viewer.say("Running…"), 300);
  try {
    const answer = await call("load", { ...request, phrase, width: columns(part("backdrop")) - 6 }, signal);
    /** @type {import("./viewer.js").Source[]} */
    const sources = answer.phrases.map((/** @type {import("./viewer.js").Summary} */ summary) => served(request, summary));
    const number = viewer.offer(sources, to.phrase)?.summary.phrase;
    if (number !== undefined && number !== phrase && Object.keys(choices).length > 0) return void load(to, number);
    if (number !== undefined) spot = { ...spot, phrase: viewer.place.phrase };
    record();
    program.report(undefined, answer.warnings);
    for (const id of ["types", "cps"]) fill(id, answer[id]);
    drawMachine(answer.machine);
    viewer.noun = view === "machine" ? "transition" : "step";
    viewer.onStory = async ({ step, branches }, story) => {
      const turn = nextChoices();
      const offered = branches && (await call("choices", { ...request, phrase: number, step, width: viewer.width }, turn).catch(() => undefined));
      if (!offered || !story.isConnected) return;
      const earlier = Object.entries(choices).filter(([from]) => Number(from) < step);
      offerChoices(story, offered, (choice) => load({ ...spot, step: step + 1, rules: [], choices: Object.fromEntries([...earlier, [step, choice]]) }, number));
      viewer.reveal();
    };
    if (view !== "graph") await viewer.show(sources, to);
    else if (number !== undefined) await drawGraph({ ...request, phrase: number }, signal);
    else part("graph").replaceChildren();
  } catch (error) {
    if (!signal.aborted && error instanceof Error) refuse(error instanceof Refusal ? error.problem : { message: error.message });
  } finally {
    clearTimeout(slow);
    if (!signal.aborted) document.body.classList.remove("stale");
  }
}

/** Shows what the fragment names, or else what the server started with. */
function open() {
  const link = readFragment(location.hash);
  edit(link?.settings ?? given("start"));
  if (link?.isNewer) return refuse({ message: "This link was made by a later release of rewrite, which is needed to open it." });
  load(link?.spot ?? fresh("steps"));
}

/**
 * Runs the program again once the reader stops typing.
 * @param {Field} field
 */
function typed(field) {
  field.report();
  clearTimeout(typing);
  typing = setTimeout(() => {
    if (field === calculus || part("verdicts").classList.contains("stale")) verify();
    load(fresh(spot.view, spot.phrase));
  }, 300);
}

program.area.oninput = () => {
  example.value = "";
  typed(program);
};
calculus.area.oninput = relation.oninput = () => {
  nextCheck();
  part("verdicts").classList.add("stale");
  label();
  typed(calculus);
};
library.onchange = () => {
  keep();
  drafts.set(chosen, settings());
  const known = calculi.find(({ Name }) => Name === library.value);
  edit(drafts.get(library.value) ?? (known ? { program: known.Program, calculus: known.Text, name: known.Name } : { program: examples[0].Text }));
  load(fresh(spot.view));
};
example.onchange = () => {
  const text = examples.find(({ Name }) => Name === example.value)?.Text;
  if (text === undefined) return;
  keep();
  program.text = text;
  syntax.value = "rw";
  implyOrder(); // the examples' comments give their results from left to right
  load(fresh(spot.view));
};
for (const s of switches) {
  s.onchange = () => {
    if (s === syntax) implyOrder();
    load(s.id === "style" ? spot : fresh(spot.view, spot.phrase));
  };
}
for (const button of views) {
  const isOfTerms = (/** @type {string} */ view) => view !== "machine";
  button.onclick = () => load(isOfTerms(button.value) === isOfTerms(spot.view) ? { ...spot, view: button.value } : fresh(button.value, spot.phrase));
}
most.onchange = () => load(spot);
viewer.onPhrase = (/** @type {number} */ phrase) => load(fresh(spot.view, phrase));
viewer.onMove = () => {
  spot = { ...spot, ...viewer.place };
  record();
};
part("share").onclick = () => {
  recordNow();
  navigator.clipboard.writeText(location.href).then(
    () => viewer.say("The link to this step is copied."),
    () => viewer.say("The address bar holds the link to this step."),
  );
};
addEventListener("hashchange", open);
new ResizeObserver(() => {
  clearTimeout(resizing);
  resizing = setTimeout(() => viewer.refresh(), 200);
}).observe(part("stepper"));

open();
