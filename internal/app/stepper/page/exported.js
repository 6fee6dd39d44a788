// An exported file holds all its slides, and gives them to the viewer.

import { OPENING, Viewer } from "./viewer.js";

/**
 * @param {import("./viewer.js").Summary & {steps: number}} summary
 * @param {import("./story.js").Slide[]} slides
 * @param {string} earlier What the phrases before have printed.
 * @returns {import("./viewer.js").Source}
 */
function exported(summary, slides, earlier) {
  /** @type {Map<string, import("./viewer.js").Summary["rules"][0]>} */
  const rules = new Map();
  for (const { rule, control } of slides) if (rule) rules.set(rule, { name: rule, control, steps: (rules.get(rule)?.steps ?? 0) + 1 });
  /** @type {(some: {printed: string}[]) => string} */
  const printedBy = (some) => some.map((slide) => slide.printed).join("");
  return {
    summary: { ...summary, ending: `${slides.at(-1)?.step === summary.steps ? "" : "… "}${summary.ending}`, last: summary.steps, rules: [...rules.values()] },
    rows(names) {
      const kept = [...slides.keys()].filter((i) => i === 0 || names.length === 0 || names.includes(slides[i].rule));
      const rows = kept.map((i, at) => ({
        ...slides[i],
        before: slides[i - 1]?.step === slides[i].step - 1 ? slides[i - 1].term : slides[i].before,
        printed: printedBy(slides.slice(at === 0 ? 0 : kept[at - 1] + 1, i + 1)),
      }));
      return {
        last: rows.length - 1,
        get: async (from, count) => ({
          output: earlier + printedBy(rows.slice(0, from + 1)),
          slides: [{ ...rows[from], printed: "" }, ...rows.slice(from + 1, from + count)],
        }),
        seek: async (after) => rows.findIndex((slide, at) => at > after && slide.control),
        find: async (step) => rows.filter((slide) => slide.step <= step).length - 1,
      };
    },
  };
}

/** @type {import("./viewer.js").Source[]} */
const sources = [];
/** @type {import("./story.js").Slide[]} */
let pending = [];
let printed = "";
for (const script of document.querySelectorAll("script.slide, script.summary")) {
  const data = JSON.parse(script.textContent ?? "");
  if (script.className === "slide") {
    pending.push(data);
    continue;
  }
  if (pending.length > 0) sources.push(exported(data, pending, printed));
  printed += pending.map((slide) => slide.printed).join("");
  pending = [];
}
new Viewer().show(sources, { phrase: OPENING, step: OPENING, rules: [] });
