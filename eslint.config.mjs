import css from "@eslint/css";
import js from "@eslint/js";

import cssFloor from "./tests/lint/css-floor.mjs";
import scriptFloor from "./tests/lint/script-floor.mjs";

const floor = { rules: { css: cssFloor, script: scriptFloor } };

export default [
  {
    files: ["themes/**/*.js"],
    languageOptions: { sourceType: "script", ecmaVersion: 2022 },
    plugins: { floor },
    rules: {
      ...js.configs.recommended.rules,
      "floor/script": "error",
      // Classic scripts share their top-level names. tsc sees all files and checks those.
      "no-undef": "off",
      "no-unused-vars": ["error", { vars: "local", argsIgnorePattern: "^_" }],
      "no-irregular-whitespace": ["error", { skipRegExps: true, skipTemplates: true }],
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-new-func": "error",
      "no-var": "error",
      "prefer-const": "error",
      strict: ["error", "global"],
    },
  },
  // The desk is always served over HTTP, so it can use modules.
  { files: ["themes/default/desk/*.js"], languageOptions: { sourceType: "module" } },
  {
    files: ["themes/**/*.css"],
    language: "css/css",
    plugins: { css, floor },
    rules: { "floor/css": "error" },
  },
];
