#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { InputError, RunError } from "../base/errors.ts";
import { VERSION } from "../base/version.ts";
import { addConverge } from "./converge.ts";
import { addInit } from "./init.ts";
import { addMesh } from "./mesh.ts";
import { addPlayground } from "./playground.ts";
import { addRun } from "./run.ts";

const EXIT = { failed: 1, badInput: 2 };

const program = new Command("maxwell-dg")
  .description("Maxwell's equations in the time domain, by discontinuous Galerkin on tetrahedra.")
  .version(VERSION)
  .showHelpAfterError("Add --help for usage.")
  .exitOverride();
for (const add of [addRun, addConverge, addMesh, addInit, addPlayground]) add(program);

// A reader such as `head` may leave before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") report(new RunError(`Cannot write the output: ${error.message}`));
});
program.parseAsync().catch(report);

function report(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
    return;
  }
  process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
  if (error instanceof InputError || error instanceof RunError) {
    console.error(`error: ${error.message}`);
  } else if (process.env.MAXWELL_DG_DEBUG) {
    console.error(error);
  } else {
    console.error(`error: ${String(error)}\nSet MAXWELL_DG_DEBUG=1 to see where this arose.`);
  }
}
