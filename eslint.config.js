import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/.*/", "build/", "dist/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "no-var": "error",
      "prefer-const": "error",
      // These are globals of the browser, so a forgotten import or parameter would pass unseen.
      "no-restricted-globals": ["error", "event", "name", "length", "top", "open", "parent"],
    },
  },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
