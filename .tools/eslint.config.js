import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import ts from "typescript-eslint";

// Paths are relative to the top of the repository, where make runs eslint.
export default defineConfig(
  globalIgnores(["gen/", "**/dist/"]), // generated
  { files: ["**/*.ts"], extends: [js.configs.recommended, ts.configs.strict, ts.configs.stylistic] },
);
