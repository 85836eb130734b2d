import javascript from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const MARKUP = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default defineConfig({ ignores: ["dist", "generated", "target"] }, javascript.configs.recommended, typescript.configs.strictTypeChecked, {
  languageOptions: { parserOptions: { projectService: true } },
  rules: {
    // tsc checks names.
    "no-undef": "off",
    "no-restricted-properties": ["error", ...MARKUP.map((property) => ({ property, message: "Show text as text." }))],
  },
});
