// The story of one step: the term before, the term after, the rule, and the state beside them.

import { commas, fill, make, part } from "./dom.js";
import { arriving, CAPTURED, departing, draw, LEAVING } from "./term.js";

/** @typedef {import("./term.js").Lines} Lines */

/**
 * @typedef {object} Entry A context of the stack, or a cell of the store.
 * @property {number} number The level of the delimiter inside it, or the location.
 * @property {boolean} [changed]
 * @property {Lines} lines
 */

/**
 * @typedef {object} Slide
 * @property {number} step
 * @property {string} rule That led here.
 * @property {string} [statement] Of that rule. With none, there is still its schema.
 * @property {string} schema
 * @property {{name: string, lines: Lines}[]} [matches] Of its metavariables.
 * @property {boolean} control Whether it captures or resumes.
 * @property {boolean} captures
 * @property {string} printed Since the slide before.
 * @property {Lines} [before] The term before, unless the slide before has it.
 * @property {Lines} term
 * @property {boolean} [branches] Whether the term can step in several ways.
 * @property {Entry[]} stack From the inside out.
 * @property {boolean} deeper Whether the stack goes on.
 * @property {Entry[]} store
 * @property {number} cells How many the store has in all.
 */

/**
 * Returns a row of the sequence.
 * @param {{step: number, rule: string}} slide
 * @param {number} earlier The step of the row above.
 * @param {HTMLElement} term
 */
export function row({ step, rule }, earlier, term) {
  const arrow = make("span.arrow", step === 0 ? "" : `${step > earlier + 1 ? "→*" : "→"}${rule && ` ${rule}`}`);
  arrow.title = rule;
  return make("div.row", make("span.number", commas(step)), arrow, term);
}

/**
 * @param {Slide} slide
 * @param {Lines} before
 */
function explanation(slide, before) {
  const statement = slide.statement ?? slide.schema;
  if (!statement) return "";
  /** @type {(lines: Lines, mark: number) => boolean} */
  const has = (lines, mark) => lines.some((line) => line.some((span) => span[2] & mark));
  const fate = !slide.captures ? "is resumed: the value goes into its hole." : has(slide.term, CAPTURED) ? "around the redex is captured, and moves into the contractum." : "around the redex is taken away.";
  const matches = (slide.matches ?? []).map(({ name, lines }) => make("li", make("var", `${name} =`), make("pre", draw(lines))));
  return make(
    "div.aside",
    make("div.rule", slide.rule && make("strong#rule", `(${slide.rule})`), make("code#schema", statement)),
    make("ul#matches", ...matches),
    has(before, LEAVING) ? make("p", make("span.moving", "The context"), ` ${fate}`) : "",
  );
}

/**
 * @param {Slide} slide
 * @param {Slide | undefined} previous The slide of the step before, if it has a row.
 * @param {number} earlier The step of the row above the story.
 */
export function story(slide, previous, earlier) {
  const before = previous?.term ?? slide.before;
  return make(
    "div#story",
    before ? row(previous ?? { step: slide.step - 1, rule: "" }, earlier, make("pre#before", draw(before, departing(slide.captures)))) : "",
    row(slide, before ? slide.step - 1 : earlier, make("pre#term", draw(slide.term, arriving))),
    explanation(slide, before ?? []),
  );
}

/**
 * @param {Pick<Slide, "stack" | "deeper" | "store" | "cells">} slide
 * @param {string} output
 */
export function drawState(slide, output) {
  /** @type {(label: string, content: Node | string, className?: string) => HTMLElement} */
  const item = (label, content, className = "") => make(`li.${className}`, make("span.label", label), make("pre", content));
  const stack = slide.stack.map(({ number, lines }) => item(number === 0 ? "C1" : number === 1 ? "⟨ ⟩" : `⟨ ⟩${number}`, draw(lines)));
  if (slide.deeper) stack.push(item("", "… and more"));
  fill("stack", ...(stack.length > 1 ? stack : [])); // the rule's C1 says all there is to a single context

  const cells = slide.store.map(({ number, lines, changed }) => item(`ℓ${number} ↦`, draw(lines), changed ? "changed" : ""));
  if (slide.cells > cells.length) cells.push(item("", `… of ${commas(slide.cells)} cells`));
  fill("store", ...cells);

  fill("output", output);
  part("output").scrollTop = part("output").scrollHeight;
}
