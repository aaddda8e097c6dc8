import { Command, CommanderError } from "commander";
import { RunError } from "../base/errors.ts";
import { VERSION } from "../base/version.ts";
import { launcher } from "../node/mpi/launcher.ts";
import { addConverge } from "./converge.ts";
import { delayOptimisation } from "./engine.ts";
import { addExport } from "./export.ts";
import { addInit } from "./init.ts";
import { addMaterial } from "./material.ts";
import { addMesh } from "./mesh.ts";
import { addOptimize } from "./optimize.ts";
import { addPlayground } from "./playground.ts";
import { addPorts } from "./ports.ts";
import { relaunchIfConfined } from "./relaunch.ts";
import { EXIT, report } from "./report.ts";
import { addRun } from "./run.ts";
import { addSweep } from "./sweep.ts";

/** Under mpirun, rank 0 answers for the arguments. A rank that failed first would get it killed. */
const isSilent = process.argv.includes("--mpi") && Boolean(launcher()?.rank);

const program = new Command("maxwell-dg")
  .description("Maxwell's equations in the time domain, by discontinuous Galerkin on tetrahedra.")
  .version(VERSION)
  .showHelpAfterError("Add --help for usage.")
  .exitOverride();
if (isSilent) program.configureOutput({ writeOut() {}, writeErr() {} });
for (const add of [
  addRun,
  addSweep,
  addOptimize,
  addConverge,
  addMesh,
  addPorts,
  addMaterial,
  addInit,
  addExport,
  addPlayground,
])
  add(program);

// A reader such as `head` may leave before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") report(new RunError(`Cannot write the output: ${error.message}`));
});
// Once a flag has changed, Node's own modules load without their cached bytecode.
delayOptimisation();
relaunchIfConfined()
  .then((isDone) => (isDone ? undefined : program.parseAsync()))
  .catch((error) => {
    if (!(error instanceof CommanderError)) report(error);
    else if (error.exitCode !== 0 && !isSilent) process.exitCode = EXIT.badInput;
  });
