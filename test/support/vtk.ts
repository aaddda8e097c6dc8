import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { needs, ROOT } from "./needs.ts";

/** Debian installs its Python packages for this interpreter alone. */
const PYTHON = "/usr/bin/python3";

export function needsVtk(context) {
  needs(context, "python3-vtk9", spawnSync(PYTHON, ["-c", "import vtkmodules"]).status === 0);
}

/** What VTK finds in each file: see read-vtu.py. */
export function readWithVtk(files, points) {
  const input = JSON.stringify({ files, points });
  const run = spawnSync(PYTHON, [`${ROOT}/test/support/read-vtu.py`], { input, encoding: "utf8" });
  assert.equal(run.stderr, "");
  return JSON.parse(run.stdout);
}
