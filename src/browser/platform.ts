import type { Platform } from "../backend/runtime/platform.ts";

const isolated = globalThis.crossOriginIsolated === true;

export const browserPlatform: Platform = {
  cores: isolated ? navigator.hardwareConcurrency : 1,
  sharesMemory: isolated,
  mayBlock: typeof document === "undefined",
  spawn(script, events) {
    const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
    const worker = new Worker(url);
    worker.onmessage = ({ data }) => events.message(data);
    worker.onerror = ({ message }) => events.death(message ?? "the page may not start workers");
    return {
      post: (message, transfer = []) => worker.postMessage(message, transfer),
      stop() {
        worker.terminate();
        URL.revokeObjectURL(url);
      },
    };
  },
};
