import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { type InputOptions, type OutputOptions, type Plugin, rollup } from "rollup";
import { minifySync } from "vite";
import { typescript } from "../typescript-plugin.ts";
import { withoutDescriptions, yamlParserOnly } from "./prune.ts";

/** Minifies the chunks that a page may load. Those of Node and the command line stay readable. */
const minify: Plugin = {
  name: "minify",
  renderChunk(source, { moduleIds, fileName }) {
    if (moduleIds.some((id) => /src[\\/](node|cli)[\\/]/.test(id))) return null;
    const { code, errors } = minifySync(fileName, source, {
      module: true,
      compress: { target: "es2022" },
    });
    if (errors.length > 0) throw new Error(errors[0].message);
    return code;
  },
};

/** Bundles entry points with their libraries into `dir`, and returns the files that went in. */
export async function bundle(
  dir: string,
  options: InputOptions & { plugins?: Plugin[] },
  format: OutputOptions = {},
): Promise<string[]> {
  const build = await rollup({
    ...options,
    plugins: [
      ...(options.plugins ?? []),
      typescript(),
      withoutDescriptions,
      yamlParserOnly,
      nodeResolve({ browser: true }),
      (commonjs as unknown as typeof commonjs.default)(),
      minify,
    ],
    onwarn(warning, warn) {
      if (!(warning.id ?? warning.ids?.[0])?.includes("node_modules")) warn(warning);
    },
  });
  const { output } = await build.write({ dir, chunkFileNames: "chunks/[hash].js", ...format });
  const modules = output.flatMap((file) => (file.type === "chunk" ? file.moduleIds : []));
  // Plugins mark the modules that they make up.
  return modules.filter((id) => !id.startsWith("\0"));
}
