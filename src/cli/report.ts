import { InputError, RunError } from "../base/errors.ts";

export const EXIT = { failed: 1, badInput: 2 };

/** Prints an error, with the rank that it befell if that matters. Sets the exit code, and gives it. */
export function report(error: unknown, rank?: number): number {
  const label = rank === undefined ? "error" : `error on rank ${rank}`;
  if (error instanceof InputError || error instanceof RunError) {
    console.error(`${label}: ${error.message}`);
  } else if (process.env.MAXWELL_DG_DEBUG) {
    console.error(`${label}:`, error);
  } else {
    console.error(`${label}: ${String(error)}\nSet MAXWELL_DG_DEBUG=1 to see where this arose.`);
  }
  return (process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed);
}
