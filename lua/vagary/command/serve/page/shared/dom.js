// Small helpers for the document.

/**
 * The element with an id, which must be of the given class.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`The page has no ${kind.name} #${id}`);
  return element;
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);

/** @param {string} id */
export const button = (id) => find(id, HTMLButtonElement);

/**
 * A new element. Strings among the children stay text.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {...(Node | string)} children
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Gives an element a text, and hides it if there is none.
 * @param {string} id
 * @param {string} [text]
 */
export function say(id, text = "") {
  Object.assign(part(id), { textContent: text, hidden: !text });
}

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

/**
 * Lets the second click of a double click do nothing if it lands on another button than the first,
 * as it does when the first has moved things under the pointer.
 */
export function ignoreStrayClicks() {
  /** @type {Element | null} */
  let first = null;
  for (const type of /** @type {const} */ (["click", "dblclick"]))
    document.addEventListener(
      type,
      (event) => {
        const pressed = event.target instanceof Element ? event.target.closest("button") : null;
        if (event.detail < 2) first = pressed;
        else if (pressed !== first) event.stopPropagation();
      },
      { capture: true },
    );
}

/** @param {HTMLCanvasElement} canvas */
export function pen(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/**
 * Calls `choose` with the value of whichever button in a group is pressed.
 * @param {string} id
 * @param {(value: string) => void} choose
 */
export function onChoice(id, choose) {
  part(id).addEventListener("click", (event) => {
    const pressed = event.target instanceof Element && event.target.closest("button");
    if (pressed) choose(pressed.value);
  });
}

/**
 * Marks the button with a value as the chosen one of its group.
 * @param {string} id
 * @param {string | number} value
 */
export function showChoice(id, value) {
  for (const each of part(id).querySelectorAll("button"))
    each.setAttribute("aria-pressed", String(each.value === String(value)));
}
