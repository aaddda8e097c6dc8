/** A process that runs a sweep's cases, one after another. */
import { InputError } from "../../base/errors.ts";
import { type Reply, type Request, solverAt } from "./protocol.ts";

const controller = new AbortController();

function reply(message: Reply): void {
  // With a callback, a sweep that has gone raises no error here.
  process.send!(message, () => {});
}

// Ctrl-C reaches all processes of a terminal. It is for the sweep to say what follows.
for (const name of ["SIGINT", "SIGTERM", "SIGUSR2"]) process.on(name, () => {});
process.on("disconnect", () => controller.abort());

process.on("message", async (request: Request) => {
  if (request === "stop") return controller.abort();
  const onProgress = (fraction: number): void => reply({ fraction });
  try {
    const watching = { signal: controller.signal, onProgress };
    reply({ outcome: await solverAt(request)(request.options, request.label, watching) });
  } catch (error) {
    if (error instanceof InputError) reply({ reason: error.reason, place: error.place });
    else reply({ reason: error instanceof Error ? error.message : String(error) });
  }
});
