import { type Commands, dispatch, type Handlers, type Reports, type Send } from "./protocol.ts";

/** The page's end of the worker. */
export class Engine {
  private worker?: Worker;

  constructor(private readonly handlers: Handlers<Reports>) {}

  /** Starts afresh. That ends whatever the last worker was doing, and frees its memory. */
  reset(): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = new Worker("worker.js", { type: "module" });
    this.worker.onmessage = ({ data }) => dispatch(this.handlers, data);
    this.worker.onerror = ({ message }) =>
      this.handlers.failed({ message: message || "The solver could not be loaded." });
  }

  readonly send: Send<Commands> = (name, body) => this.worker?.postMessage([name, body]);
}
