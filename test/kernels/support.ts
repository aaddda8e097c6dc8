import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ConsoleStdout, File, OpenFile, PreopenDirectory, WASI } from "@bjorn3/browser_wasi_shim";
import { ROOT } from "../support/needs.ts";

const COMMAND = `${ROOT}/dist/maxwell-dg.wasm`;

/** Gives the path of a file in a folder that lasts as long as the suite. */
export function scratchFolder() {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), "maxwell-dg-"))));
  after(() => rmSync(folder, { recursive: true }));
  return (name = "") => join(folder, name);
}

/** Imports a module, and gives its exports with what it has printed. */
export async function quietly(path) {
  const { log, table } = console;
  const printed = [];
  console.log = console.table = (...values) => printed.push(...values);
  try {
    return { ...(await import(pathToFileURL(path).href)), printed };
  } finally {
    Object.assign(console, { log, table });
  }
}

/** The code blocks of a page in a language. */
export function snippets(page, language) {
  const text = readFileSync(`${ROOT}/docs/${page}`, "utf8");
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(
    ([, code]) => code,
  );
}

/** Runs code that imports the package, on the package's sources. */
export function runSnippet(code, path) {
  const source = (_, entry) => `from "${pathToFileURL(`${ROOT}/src/${entry}/index.ts`)}"`;
  writeFileSync(path, code.replaceAll(/from "maxwell-dg\/(\w+)"/g, source));
  return quietly(path);
}

/** The command under node:wasi, in a process of its own. */
export function underNode(cwd, args, input?) {
  const host = ["--no-warnings", `${ROOT}/examples/kernels/wasi-host.mjs`, COMMAND];
  const options = { cwd, input, maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [...host, ...args], options);
  return { code: status, out: stdout, err: String(stderr) };
}

let compiled;

/** The command under browser_wasi_shim, whose one folder holds `files`. */
export async function underShim(args, files = {}, folderName = ".") {
  const entries = Object.entries(files).map(([name, bytes]) => [name, new File(bytes)]);
  const folder = new PreopenDirectory(folderName, new Map(entries));
  const printed = { out: "", err: "" };
  const streams = ["out", "err"].map((to) =>
    ConsoleStdout.lineBuffered((line) => (printed[to] += `${line}\n`)),
  );
  const descriptors = [new OpenFile(new File([])), ...streams, folder];
  const wasi = new WASI(["maxwell-dg.wasm", ...args], [], descriptors, { debug: false });
  compiled ??= await WebAssembly.compile(readFileSync(COMMAND));
  const imports = { wasi_snapshot_preview1: wasi.wasiImport };
  const code = wasi.start(await WebAssembly.instantiate(compiled, imports));
  return { code, ...printed, file: (name) => folder.dir.contents.get(name)?.data };
}
