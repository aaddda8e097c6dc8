import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { parseMesh } from "../mesh/formats/read.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { checkGeo } from "./geo-check.ts";
import { readBytes } from "./read-file.ts";

/** How much of Gmsh's log is kept for messages. */
const LONGEST_LOG = 100_000;
const MOST_WARNINGS = 3;

/** Warnings that say nothing about the mesh. */
const NOISE = /must be compiled with|^-+$|error summary|^\d+ (warning|error)|full log/;

/** Meshes a .geo script with the Gmsh on PATH. */
export async function meshGeo(file: string): Promise<Mesh> {
  await checkGeo(file);
  const folder = await mkdtemp(join(tmpdir(), "maxwell-dg-"));
  try {
    const output = join(folder, "mesh.msh");
    const { failed, log } = await runGmsh(file, output);
    const reports = (kind: string): string[] =>
      Array.from(log.matchAll(new RegExp(`${kind} *: ([ -~]+)`, "g")), ([, text]) => text.trim());
    const [error] = reports("Error");
    if (failed || error || !existsSync(output)) {
      const reason = error ?? `it ${failed ? "crashed" : "wrote no mesh"}. Run gmsh -3 to see why.`;
      throw new InputError(`Gmsh could not mesh it: ${reason}`, { file });
    }
    const mesh = parseOutput(await readBytes(output), file);
    const warnings = [...new Set(reports("Warning"))]
      .filter((w) => !NOISE.test(w))
      .slice(0, MOST_WARNINGS);
    return { ...mesh, file, warnings: [...warnings.map((w) => `Gmsh: ${w}`), ...mesh.warnings!] };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** A place in Gmsh's output would mean nothing to the user, so errors name the script. */
function parseOutput(bytes: Uint8Array, file: string): Mesh {
  try {
    return parseMesh(bytes, "mesh.msh");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.reason.replace(/^At byte \d+: /, ""), { file });
  }
}

function runGmsh(file: string, output: string): Promise<{ failed: boolean; log: string }> {
  const options = ["-3", "-v", "2", "-format", "msh41", "-bin", "-o", output];
  const gmsh = spawn("gmsh", [resolve(file), ...options], { stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  for (const stream of [gmsh.stdout, gmsh.stderr]) {
    stream.on("data", (chunk: Buffer) => (log += log.length < LONGEST_LOG ? chunk : ""));
  }
  return new Promise((finish, fail) => {
    gmsh.on("close", (code) => finish({ failed: code !== 0, log }));
    gmsh.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      const reason =
        code === "ENOENT"
          ? "Meshing a .geo file needs gmsh on PATH. Get it from https://gmsh.info, or with " +
            "apt install gmsh, brew install gmsh or pip install gmsh."
          : `Gmsh could not be started: ${message}`;
      fail(new InputError(reason, { file }));
    });
  });
}
