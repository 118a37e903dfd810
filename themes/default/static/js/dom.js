// Makes and finds elements. Strings become text, never markup.
"use strict";

/** Chrome 86 brought replaceChildren. Safari before 15 cannot even read a private method. */
const BROWSER_IS_SUPPORTED = class {
  static #isRecent() {
    return "replaceChildren" in document.documentElement;
  }
  static answer = this.#isRecent();
}.answer;

if (BROWSER_IS_SUPPORTED) document.documentElement.classList.add("js");
else {
  addEventListener("DOMContentLoaded", () => {
    document.querySelector(".old-browser")?.removeAttribute("hidden");
  });
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | null | undefined | ((event: any) => void)>
 *   | null} [attributes] `onclick` and the like take a function; false and null leave one out
 * @param {...(Node | string | false | null | undefined)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value || value === 0 || value === "") element.setAttribute(name, String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * An element that the template must have. Every page's script begins by asking for one, so in an
 * old browser it stops here and leaves the plain page as it is.
 * @template {Element} [Kind=HTMLElement]
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {Kind}
 */
function part(selector, within = document) {
  if (!BROWSER_IS_SUPPORTED) throw new Error("this browser is too old");
  const element = within.querySelector(selector);
  if (!element) throw new Error(`the page has no ${selector}`);
  return /** @type {Kind} */ (element);
}

/**
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {HTMLElement[]}
 */
function parts(selector, within = document) {
  return Array.from(/** @type {NodeListOf<HTMLElement>} */ (within.querySelectorAll(selector)));
}

/**
 * @template Item
 * @param {ArrayLike<Item>} items
 * @returns {Item | undefined}
 */
function lastOf(items) {
  return items[items.length - 1];
}
