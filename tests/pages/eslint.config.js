import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    // A page's scripts are joined into one. The type checker finds names that none of them defines.
    files: ["src/report/web/*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
  {
    files: ["tests/pages/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
