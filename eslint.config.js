import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/** The folders of src/. Each imports only from those before it. */
const LAYERS = [
  "base",
  "element",
  "numerics",
  "mesh",
  "physics",
  "backend",
  "solver",
  "output",
  "report",
  "monitors",
  "accuracy",
  "case",
  "run",
  "drivers",
  "kernels",
  "browser",
  "node",
  "cli",
];

const importRules = LAYERS.map((layer, index) => {
  const later = [...LAYERS.slice(index + 1), "index"].join("|");
  const patterns = [
    {
      regex: `^(\\.\\./)+(${later})(/|\\.ts$)`,
      message: `${layer}/ imports only from the folders before it in eslint.config.js.`,
    },
  ];
  if (index < LAYERS.indexOf("node")) {
    patterns.push({ regex: "^node:", message: "Browsers load this file: use node/ or cli/." });
  }
  return {
    files: [`src/${layer}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
});

/** TypeScript's parser refuses a decorator on a function, which is how AssemblyScript inlines. */
const withoutInline = {
  meta: { name: "without-inline" },
  preprocess: (source) => [source.replace(/^@inline$/gm, "")],
  postprocess: (messages) => messages.flat(),
};

export default defineConfig(
  { ignores: ["dist", "build", "**/generated"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/consistent-type-imports": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["assembly/**/*.ts"],
    processor: withoutInline,
    // AssemblyScript has no type-only imports.
    rules: { "@typescript-eslint/consistent-type-imports": "off" },
  },
  importRules,
);
