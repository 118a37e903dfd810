// An ESLint rule: a style sheet needs nothing that a browser of the floor lacks. Something newer
// may stand inside @supports, or after a declaration of the same property that all can read.
import { features, lacking } from "./floor.mjs";

const { properties, selectors, types, "at-rules": atRules } = features.css;

/** A browser that ignores one of these shows the same page a little less well. */
const REFINEMENTS = new Set([
  "accent-color",
  "border-end-end-radius",
  "border-end-start-radius",
  "border-start-end-radius",
  "border-start-start-radius",
  "contain",
  "contain-intrinsic-height",
  "contain-intrinsic-size",
  "content-visibility",
  "corner-shape",
  "forced-color-adjust",
  "overflow-anchor",
  "overscroll-behavior",
  "print-color-adjust",
  "scrollbar-color",
  "scrollbar-width",
  "text-decoration-thickness",
  "text-spacing-trim",
  "text-underline-offset",
]);
/** The same, but a browser drops a whole rule, so they may not share one with other selectors. */
const REFINING_SELECTORS = new Set(["backdrop", "focus-visible", "fullscreen", "highlight"]);
const NEW_UNITS = [
  [/^[dsl]v(h|w|i|b|min|max)$/, types.length.viewport_percentage_units_dynamic],
  [/^cq/, types.length.container_query_length_units],
];

function functionFeature(name) {
  const families = [types, types.color, types.gradient, types.image, types["transform-function"]];
  return families.map((family) => family[name]).find(Boolean);
}

function unitFeature(unit) {
  return NEW_UNITS.find(([pattern]) => pattern.test(unit))?.[1] ?? types.length[unit];
}

export default {
  create(context) {
    const ancestors = (node) => context.sourceCode.getAncestors(node);
    const nearest = (node, type) => ancestors(node).findLast((each) => each.type === type);
    const report = (node, name, browsers) => {
      const isAskedFor = ancestors(node).some((each) => each.name === "supports");
      if (!browsers || isAskedFor) return;
      context.report({ loc: node.loc, message: `${name} is missing in ${browsers}.` });
    };
    /** The properties that the declaration's block sets before it. */
    const setBefore = (declaration) => {
      const siblings = nearest(declaration, "Block")?.children ?? [];
      return siblings.slice(0, siblings.indexOf(declaration)).map(({ property }) => property);
    };
    const prefixes = (declaration) =>
      setBefore(declaration).includes(`-webkit-${declaration.property}`) ? ["-webkit-"] : [];
    /** `feature` is a function of the property's name. */
    const checkValue = (node, name, feature) => {
      const declaration = nearest(node, "Declaration");
      if (!declaration || REFINEMENTS.has(declaration.property)) return;
      // A browser takes any value that has var() in it, and then cannot fall back.
      const usesVariable = /var\(|^--/.test(context.sourceCode.getText(declaration));
      if (!usesVariable && setBefore(declaration).includes(declaration.property)) return;
      report(node, name, lacking(feature(declaration.property), prefixes(declaration)));
    };
    const checkSelector = (node) => {
      if (node.name.startsWith("-")) return; // each engine has a rule of its own
      const isRefinement = (selector) =>
        selector.children.some(({ name }) => REFINING_SELECTORS.has(name));
      const list = ancestors(node).find((each) => each.type === "SelectorList");
      if (REFINING_SELECTORS.has(node.name) && list?.children.every(isRefinement)) return;
      report(node, `:${node.name}`, lacking(selectors[node.name]));
      const [inner] = node.name === "not" ? node.children : [];
      const isSimple = ({ children }) => children.length === 1 && children[0].children.length === 1;
      if (inner && !isSimple(inner)) {
        report(node, ":not() with several selectors", lacking(selectors.not.selector_list));
      }
    };
    return {
      Declaration(node) {
        const hasEmptyFallback = /var\([\w-]+,\)/.test(context.sourceCode.getText(node));
        if (hasEmptyFallback) report(node, "var(--name,) without a space", "chrome 86");
        if (REFINEMENTS.has(node.property) || node.property.startsWith("-")) return;
        report(node, node.property, lacking(properties[node.property], prefixes(node)));
      },
      "Declaration Identifier": (node) =>
        checkValue(node, node.name, (property) => properties[property]?.[node.name]),
      "Declaration Function": (node) =>
        checkValue(node, `${node.name}()`, () => functionFeature(node.name)),
      "Declaration Dimension": (node) => checkValue(node, node.unit, () => unitFeature(node.unit)),
      // The value of a custom property is not parsed.
      "Declaration Raw"(node) {
        for (const [, name] of node.value.matchAll(/([\w-]+)\(/g)) {
          checkValue(node, `${name}()`, () => functionFeature(name));
        }
        for (const [, unit] of node.value.matchAll(/(?<![#\w])[\d.]+([a-z]+)/g)) {
          checkValue(node, unit, () => unitFeature(unit));
        }
      },
      PseudoClassSelector: checkSelector,
      PseudoElementSelector: checkSelector,
      Atrule: (node) => report(node, `@${node.name}`, lacking(atRules[node.name])),
      FeatureRange: (node) => report(node, "A range", lacking(atRules.media.range_syntax)),
      "Rule Rule": (node) => report(node, "Nesting", lacking(selectors.nesting)),
    };
  },
};
