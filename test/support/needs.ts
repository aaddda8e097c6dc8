import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The repository's top folder. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Other projects' meshes, which their licences keep out of this repository. */
export const SHARED = fileURLToPath(new URL("../../../shared", import.meta.url));

/** Debian installs its Python packages for this interpreter alone. */
export const PYTHON = "/usr/bin/python3";

/** A variable and not a flag, since tsx loads this file once for require and once for import. */
const HIDDEN = "MAXWELL_DG_HIDE_NEEDS";

/** Makes every need count as missing, also under CI. See hidden-needs.ts. */
export function hideNeeds() {
  process.env[HIDDEN] = "1";
}

/** Skips the running test or suite where `what` is missing, but fails it under CI. */
export function needs(context, what, available) {
  if (!available && process.env.CI && !process.env[HIDDEN]) throw new Error(`CI needs ${what}.`);
  skipWithout(context, what, available);
}

/** CI cannot install these files, so their tests are skipped there too. */
export function needsShared(context) {
  skipWithout(context, "the files in ../shared", existsSync(`${SHARED}/meshes`));
}

function skipWithout(context, what, available) {
  if (process.env[HIDDEN]) context.skip();
  if (available) return;
  console.warn(`Skipping "${context.test.parent.title}": it needs ${what}.`);
  context.skip();
}

/** The full path of a program on PATH, for a test that needs it. */
export function needsProgram(context, name) {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const path = folders.map((folder) => join(folder, name)).find(existsSync);
  needs(context, name, path);
  return path;
}

export function needsPython(context, module, debianPackage) {
  const look = `import importlib.util, sys; sys.exit(not importlib.util.find_spec("${module}"))`;
  needs(context, debianPackage, spawnSync(PYTHON, ["-c", look]).status === 0);
}
