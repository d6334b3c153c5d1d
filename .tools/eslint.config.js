import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import ts from "typescript-eslint";

const e2eGlobals = [
  ...["Buffer", "URL", "console", "fetch", "process"],
  ...["DataTransfer", "File", "PerformanceObserver", "document", "getComputedStyle", "performance", "requestAnimationFrame"],
];

// Paths are relative to the top of the repository, where make runs eslint.
export default defineConfig(
  globalIgnores(["gen/", "**/dist/"]), // generated
  { files: ["**/*.ts"], extends: [js.configs.recommended, ts.configs.strict, ts.configs.stylistic] },
  {
    files: ["server/ui/e2e/*.js"], // run by Node, with parts that run in the page
    extends: [js.configs.recommended],
    languageOptions: { globals: Object.fromEntries(e2eGlobals.map((name) => [name, "readonly"])) },
  },
);
