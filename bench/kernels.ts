import { benchmarkKernels } from "../src/kernels/benchmark.ts";
import type { Row, Settings } from "./table.ts";

const NAMES = { stage: "stage", matvec: "matvec", ldlt: "LDLᵀ", postprocess: "postprocessing" };

export async function* kernels({ seconds, quick }: Settings): AsyncGenerator<Row> {
  const orders = quick ? [1] : [1, 2, 3, 4, 5, 6];
  const { peak, bandwidth, timings } = await benchmarkKernels({ orders, seconds: seconds / 2 });
  yield { group: "One core", name: "peak on 128-bit vectors", value: peak, unit: "GFLOP/s" };
  yield { group: "One core", name: "memory bandwidth", value: bandwidth, unit: "GB/s" };
  for (const [wanted, name] of Object.entries(NAMES)) {
    for (const { kernel, nanoseconds, ...rest } of timings) {
      if (kernel === wanted)
        yield { group: "Kernels, for one element", name, value: nanoseconds, unit: "ns", ...rest };
    }
  }
}
