import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { ROOT } from "./needs.ts";

/** Starts the command line from its sources, in `cwd`. */
export function startCli(cwd, ...args) {
  const command = ["--import", import.meta.resolve("tsx"), `${ROOT}/src/cli/main.ts`, ...args];
  const child = spawn(process.execPath, command, { cwd });
  const finished = Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]);
  return { child, result: finished.then(([[code], out, err]) => ({ code, out, err })) };
}

/** The exit code, standard output and standard error of a command. */
export function cli(cwd, ...args) {
  return startCli(cwd, ...args).result;
}
