// The viewer draws slides and moves among them. It knows no semantics: a source
// gives it every term, already laid out and marked.

/** @typedef {[text: string, kind: string, marks: number][][]} Lines */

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
 * @property {string} schema
 * @property {boolean} control Whether that rule captures or resumes.
 * @property {boolean} captures
 * @property {string} next The rule that comes next.
 * @property {Lines} term
 * @property {boolean} elided
 * @property {Entry[]} stack From the inside out.
 * @property {boolean} deeper Whether the stack goes on.
 * @property {Entry[]} store
 * @property {number} cells How many the store has in all.
 * @property {string} printed By the rule that led here.
 */

/**
 * @typedef {object} Summary
 * @property {number} phrase
 * @property {string} title
 * @property {number} steps
 * @property {string} status
 * @property {string} ending
 */

/**
 * @typedef {object} Source The sequence of one phrase. Its slides count from 0.
 * @property {Summary} summary
 * @property {number} last
 * @property {(at: number) => Promise<{slide: Slide, before?: Slide, output: string}>} get
 * @property {(after: number) => Promise<number>} seek Gives -1 if nothing is found.
 */

const REDEX = 1, CONTEXT = 2, CONTRACTUM = 4, CAPTURED = 8;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page lacks #${id}`);
  return found;
}

/** @param {string} id */
export const part = (id) => element(id, HTMLElement);

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {Lines} lines
 * @param {(marks: number) => string} classesOf
 */
function draw(lines, classesOf = () => "") {
  const drawn = document.createDocumentFragment();
  lines.forEach((line, i) => {
    if (i > 0) drawn.append("\n");
    for (const [text, kind, marks] of line) drawn.append(make("span", `${kind} ${classesOf(marks)}`.trim(), text));
  });
  return drawn;
}

/** @param {number} marks */
function allMarks(marks) {
  const ground = marks & CAPTURED ? "captured" : (marks & (CONTEXT | REDEX)) === CONTEXT ? "context" : "";
  return [ground, marks & CONTRACTUM ? "contractum" : "", marks & REDEX ? "redex" : ""].join(" ");
}

/**
 * Draws the step from one slide to the next. At a capture, the context that leaves
 * the term above has the mark of the value that arrives below.
 * @param {Slide} slide
 * @param {Slide | undefined} before
 */
function drawStep(slide, before) {
  part("before").hidden = !before;
  part("arrow").hidden = !slide.rule;
  if (before) {
    const ground = slide.captures ? "captured" : "context";
    part("before").replaceChildren(draw(before.term, (marks) => (marks & REDEX ? "redex" : marks & CONTEXT ? ground : "")));
  }
  part("rule").textContent = slide.rule;
  part("schema").textContent = slide.schema;
  part("term").replaceChildren(draw(slide.term, allMarks));
}

/**
 * @param {Slide} slide
 * @param {string} output
 */
function drawState(slide, output) {
  /** @type {(label: string, content: Node | string, className?: string) => HTMLElement} */
  const row = (label, content, className = "") => make("li", className, make("span", "label", label), make("pre", "", content));
  const stack = slide.stack.map(({ number, lines }) => row(number === 0 ? "C1" : number === 1 ? "⟨ ⟩" : `⟨ ⟩${number}`, draw(lines)));
  part("stack").replaceChildren(...stack, row(slide.deeper ? "" : "top", slide.deeper ? "… and more" : "•"));

  const cells = slide.store.map(({ number, lines, changed }) => row(`ℓ${number} ↦`, draw(lines), changed ? "changed" : ""));
  if (slide.cells > cells.length) cells.push(row("", `… of ${slide.cells} cells`));
  part("store").replaceChildren(...cells);

  part("output").textContent = output;
  part("output").scrollTop = part("output").scrollHeight;
}

/** @param {number} n */
const commas = (n) => n.toLocaleString("en");

export class Viewer {
  /** @type {Source[]} */
  sources = [];
  /** Which of them is shown. */
  chosen = 0;
  at = 0;
  /** Called when another slide is on show. */
  onMove = () => {};

  #slider = element("slider", HTMLInputElement);
  #phrase = element("phrase", HTMLSelectElement);
  #moves = 0;

  constructor() {
    /** @type {Record<string, () => void>} */
    const keys = {
      ArrowLeft: () => this.go(this.at - 1),
      ArrowRight: () => this.go(this.at + 1),
      Home: () => this.go(0),
      End: () => this.go(Infinity),
      c: () => this.seek(),
      C: () => this.seek(),
    };
    part("back").onclick = keys.ArrowLeft;
    part("forward").onclick = keys.ArrowRight;
    part("seek").onclick = keys.c;
    this.#slider.oninput = () => this.go(this.#slider.valueAsNumber);
    this.#phrase.onchange = () => this.show(this.sources, this.#phrase.selectedIndex, 0);
    document.addEventListener("keydown", (event) => {
      const typing = event.target instanceof HTMLTextAreaElement || event.target instanceof HTMLSelectElement;
      if (typing && event.key === "Escape") part("forward").focus();
      if (typing || event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(keys, event.key)) return;
      event.preventDefault();
      keys[event.key]();
    });

    part("theme").onclick = () => {
      const { dataset } = document.documentElement;
      const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
      dataset.theme = dark ? "light" : "dark";
    };
    part("source-toggle").onclick = () => {
      const hidden = (part("source").hidden = !part("source").hidden);
      part("source-toggle").textContent = hidden ? "Show program" : "Hide program";
      part("source-toggle").ariaExpanded = String(!hidden);
    };
  }

  /**
   * @param {Source[]} sources
   * @param {number} chosen
   * @param {number} at
   */
  async show(sources, chosen, at) {
    this.sources = sources;
    this.chosen = Math.max(Math.min(chosen, sources.length - 1), 0);
    this.#phrase.replaceChildren(...sources.map(({ summary }) => new Option(summary.title)));
    this.#phrase.selectedIndex = this.chosen;
    part("phrases").hidden = sources.length < 2;
    if (sources.length > 0) return this.go(at);
    this.#moves++;
    for (const id of ["before", "term", "stack", "store", "output", "position"]) part(id).replaceChildren();
    part("arrow").hidden = true;
    this.say("The program has no expression to step through.");
  }

  /**
   * @param {string} text
   * @param {boolean} ended
   */
  say(text, ended = false) {
    part("status").textContent = text;
    part("status").classList.toggle("ended", ended);
  }

  /**
   * Waits for the answer of a source, and drops it if another move has come since.
   * @template T
   * @param {Promise<T>} answer
   */
  async #latest(answer) {
    const move = ++this.#moves;
    try {
      const result = await answer;
      return move === this.#moves ? result : undefined;
    } catch (error) {
      if (move === this.#moves && error instanceof Error && error.name !== "AbortError") this.say(error.message, true);
    }
  }

  /** @param {number} to */
  async go(to) {
    const source = this.sources.at(this.chosen);
    if (!source) return;
    const at = (this.at = Math.max(Math.min(to, source.last), 0));
    this.#slider.max = String(source.last);
    this.#slider.value = String(at);
    part("back").ariaDisabled = String(at === 0);
    part("forward").ariaDisabled = part("seek").ariaDisabled = String(at === source.last);

    const got = await this.#latest(source.get(at));
    if (!got) return;
    const { slide } = got, { steps, ending } = source.summary;
    drawStep(slide, got.before);
    drawState(slide, got.output);
    part("position").textContent = `step ${commas(slide.step)} of ${commas(steps)}`;
    const words = slide.step === steps ? ending[0].toUpperCase() + ending.slice(1) : `Next: ${slide.next}`;
    this.say(words + (slide.elided ? ". The … marks what is elided." : ""), slide.step === steps);
    this.onMove();
  }

  async seek() {
    const source = this.sources.at(this.chosen);
    const found = source && (await this.#latest(source.seek(this.at)));
    if (found === -1) this.say("There is no further capture or resumption.", true);
    else if (found !== undefined) await this.go(found);
  }
}

/** Returns the sequences that an exported file holds. */
function exported() {
  /** @type {Source[]} */
  const sources = [];
  /** @type {Slide[]} */
  let pending = [];
  let printed = "";
  for (const script of document.querySelectorAll("script.slide, script.summary")) {
    const data = JSON.parse(script.textContent ?? "");
    if (script.className === "slide") {
      pending.push(data);
      continue;
    }
    const slides = pending, earlier = printed;
    /** @param {number} at */
    const output = (at) => earlier + slides.slice(0, at + 1).map((slide) => slide.printed).join("");
    pending = [];
    printed = output(slides.length);
    if (slides.length === 0) continue;
    sources.push({
      summary: data,
      last: slides.length - 1,
      get: async (at) => ({ slide: slides[at], before: slides[at - 1]?.step === slides[at].step - 1 ? slides[at - 1] : undefined, output: output(at) }),
      seek: async (after) => slides.findIndex((slide, at) => at > after && slide.control),
    });
  }
  return sources;
}

if (document.getElementById("listing")) new Viewer().show(exported(), 0, 0);
