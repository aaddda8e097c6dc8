import type { KernelBenchmark } from "../src/kernels/index.ts";
import { byId, element } from "./dom.ts";
import { number, quantity } from "./format.ts";

interface News {
  result?: KernelBenchmark;
  done?: boolean;
  failure?: string;
}

const KERNELS = {
  stage: "Runge-Kutta stage",
  matvec: "Matrix × vector",
  ldlt: "LDLᵀ factors",
  postprocess: "Postprocessing",
};

/** `pause` stops the simulation, which would spoil the timings. */
export function offerBenchmark(pause: () => void): void {
  const dialog = byId<HTMLDialogElement>("benchmark");
  byId("open-benchmark").onclick = () => {
    pause();
    show({});
    dialog.showModal();
    const worker = new Worker("benchmark-worker.js", { type: "module" });
    worker.onmessage = ({ data }) => show(data);
    worker.onerror = () => show({ failure: "The benchmark could not be loaded." });
    dialog.onclose = () => worker.terminate();
  };
}

function show({ result, done, failure }: News): void {
  byId("benchmark-status").textContent =
    failure ??
    (done && result
      ? `One core peaks at ${number(result.peak)} GFLOP/s, and streams ${number(result.bandwidth)} GB/s.`
      : "Measuring on one core…");
  byId("benchmark-table").replaceChildren(...(result ? rowsOf(result) : []));
}

/** A row for each order, and a column for each kernel. */
function rowsOf({ timings }: KernelBenchmark): HTMLElement[] {
  const rows = [...new Set(timings.map(({ order }) => order))].map((order) => {
    const cells = timings
      .filter((timing) => timing.order === order)
      .map(({ nanoseconds, shareOfPeak }) => {
        const share = element("small", `${Math.round(100 * shareOfPeak)}% of peak`);
        return element("td", quantity(1e-9 * nanoseconds, "s"), share);
      });
    return element("tr", element("th", String(order)), ...cells);
  });
  const heads = ["Order", ...Object.values(KERNELS)].map((name) => element("th", name));
  return [element("caption", "The time for one element"), element("tr", ...heads), ...rows];
}
