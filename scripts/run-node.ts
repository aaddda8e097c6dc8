import { spawn } from "node:child_process";
import { once } from "node:events";

/** Runs Node with some arguments, and ends this process too if that fails. */
export async function runNode(...command: string[]): Promise<void> {
  const [code] = await once(spawn(process.execPath, command, { stdio: "inherit" }), "exit");
  if (code !== 0) process.exit(code ?? 1);
}
