import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The repository's top folder. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Other projects' meshes, which their licences keep out of this repository. */
export const SHARED = fileURLToPath(new URL("../../../shared", import.meta.url));

/** Skips the running test or suite where `what` is missing, but fails it under CI. */
export function needs(context, what, available) {
  if (available) return;
  if (process.env.CI) throw new Error(`CI needs ${what}.`);
  console.warn(`Skipping "${context.test.parent.title}": it needs ${what}.`);
  context.skip();
}

export function needsShared(context) {
  needs(context, "the meshes in ../shared", existsSync(`${SHARED}/meshes`));
}

/** The full path of a program on PATH, for a test that needs it. */
export function needsProgram(context, name) {
  const found = spawnSync("which", [name], { encoding: "utf8" });
  needs(context, name, found.status === 0);
  return found.stdout.trim();
}
