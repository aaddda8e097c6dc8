import type { Plugin } from "rollup";
import ts from "typescript";

/** Lets rollup read TypeScript. It only strips the types: `npm run lint` checks them. */
export function typescript(): Plugin {
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    verbatimModuleSyntax: true,
  };
  return {
    name: "typescript",
    transform: (source, fileName) =>
      fileName.endsWith(".ts")
        ? { code: ts.transpileModule(source, { fileName, compilerOptions }).outputText, map: null }
        : null,
  };
}
