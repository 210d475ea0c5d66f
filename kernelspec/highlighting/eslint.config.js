import javascript from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  {
    files: ["**/*.ts"],
    extends: [javascript.configs.recommended, typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  // The script that the kernel puts in a trace.
  {
    files: ["kernel/**/*.js"],
    extends: [javascript.configs.recommended],
    languageOptions: { globals: { document: "readonly" } },
  },
);
