/** How long a run computes before it yields to the event loop. */
export const TURN_MILLISECONDS = 30;

/** Yields to the event loop. Pages throttle `setTimeout`, to once a second in a hidden tab. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}
