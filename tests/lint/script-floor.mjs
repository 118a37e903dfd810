// An ESLint rule: a script uses nothing that a browser of the floor lacks, unless it asks first.
import { features, lacking } from "./floor.mjs";

const { api, javascript } = features;

/** A property's object has no type here, so only what these have is looked up by its name. */
const COMMON_INTERFACES = new RegExp(
  "^(AbortSignal|Blob|CanvasRenderingContext2D|Document|Element|Event|EventTarget|File|History|" +
    "HTML(|Anchor|Canvas|Dialog|Form|Image|Input|Select)Element|Node|Range|ReadableStream|" +
    "Response|Selection|URL|URLSearchParams)$",
);
const INSTANCES = {
  CSS: api.CSS,
  crypto: api.Crypto,
  document: api.Document,
  globalThis: api.Window,
  navigator: api.Navigator,
  window: api.Window,
};

/** Names of methods that every common interface which has them has too late. */
const NEW_METHODS = new Map();
{
  const owners = Object.keys(api).filter((name) => COMMON_INTERFACES.test(name));
  const builtins = ["Array", "Iterator", "Map", "Promise", "RegExp", "Set", "String", "TypedArray"];
  const members = [
    ...owners.flatMap((name) => Object.entries(api[name])),
    ...builtins.flatMap((name) => Object.entries(javascript.builtins[name])),
  ];
  for (const [name, feature] of members) {
    if (NEW_METHODS.get(name) !== "") NEW_METHODS.set(name, lacking(feature));
  }
}

function globalFeature(name) {
  const own = (table) => (Object.hasOwn(table, name) ? table[name] : undefined);
  return own(javascript.builtins) ?? own(api.Window) ?? own(api);
}

/** Whether the file tests for the name, with `"name" in …` or `typeof name`. */
function asksFor(name, source) {
  return new RegExp(`"${name}" in |typeof [\\w.]*\\b${name}\\b`).test(source);
}

export default {
  create(context) {
    const report = (node, name, browsers) => {
      if (!browsers || asksFor(name, context.sourceCode.text)) return;
      context.report({ node, message: `${name} is missing in ${browsers}.` });
    };
    const checkPattern = (node, text) => {
      const lookbehind = javascript.regular_expressions.lookbehind_assertion;
      if (/\(\?<[=!]/.test(text)) report(node, "Lookbehind", lacking(lookbehind));
    };
    return {
      Program() {
        const scope = context.sourceCode.scopeManager.globalScope;
        const predefined = scope.variables.filter((variable) => !variable.defs.length);
        const uses = [...scope.through, ...predefined.flatMap(({ references }) => references)];
        for (const { identifier } of uses) {
          report(identifier, identifier.name, lacking(globalFeature(identifier.name)));
        }
      },
      "MemberExpression[computed=false][property.type=Identifier]"(node) {
        const { name } = node.property;
        const owner = node.object.name ?? "";
        const feature = INSTANCES[owner] ?? (/^[A-Z]/.test(owner) && globalFeature(owner));
        const isCalled = node.parent.callee === node && node.object.type !== "ThisExpression";
        const member = feature && (feature[`${name}_static`] ?? feature[name]);
        if (feature) report(node.property, name, lacking(member));
        else if (isCalled) report(node.property, name, NEW_METHODS.get(name));
      },
      Literal(node) {
        checkPattern(node, node.regex?.pattern ?? String(node.value));
        if (node.regex?.flags.includes("d")) {
          report(node, "hasIndices", lacking(javascript.builtins.RegExp.hasIndices));
        }
      },
      TemplateElement: (node) => checkPattern(node, node.value.raw),
      StaticBlock(node) {
        report(node, "A static block", lacking(javascript.classes.static.initialization_blocks));
      },
      "BinaryExpression > PrivateIdentifier"(node) {
        report(node, "#name in", lacking(javascript.classes.private_class_fields_in));
      },
      "AwaitExpression:not(:function AwaitExpression)"(node) {
        report(node, "Top-level await", lacking(javascript.operators.await.top_level));
      },
      "CallExpression[callee.name=matchMedia] > Literal[value=/[<>]/]"(node) {
        report(node, "A range", lacking(features.css["at-rules"].media.range_syntax));
      },
    };
  },
};
