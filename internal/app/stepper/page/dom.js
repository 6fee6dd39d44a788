// Finding and making elements. Text only ever becomes a text node, never markup.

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
 * @param {string} selector A tag, and then any #id and any .class, as in CSS.
 * @param {(Node | string)[]} children
 */
export function make(selector, ...children) {
  const [name, ...classes] = selector.split("."), [tag, id] = name.split("#");
  const made = document.createElement(tag);
  if (id) made.id = id;
  made.classList.add(...classes.filter(Boolean));
  made.append(...children);
  return made;
}

/**
 * @param {string} selector
 * @param {() => void} action
 * @param {(Node | string)[]} children
 */
export function button(selector, action, ...children) {
  return Object.assign(make(`button${selector}`, ...children), { type: "button", onclick: action });
}

/**
 * Fills a panel, or hides it with its heading if there is nothing to show.
 * @param {string} id
 * @param {(Node | string)[]} children
 */
export function fill(id, ...children) {
  const panel = part(id);
  panel.replaceChildren(...children);
  (panel.closest("details") ?? panel).hidden = panel.textContent === "";
}

/**
 * Returns how many characters fit on a line of an element.
 * @param {HTMLElement} box
 */
export function columns(box) {
  const probe = box.appendChild(make("span", "0".repeat(10)));
  const fit = Math.floor((box.clientWidth / probe.getBoundingClientRect().width) * 10) - 2;
  probe.remove();
  return Number.isFinite(fit) ? fit : 60;
}

/** @param {number} n */
export const commas = (n) => n.toLocaleString("en");
