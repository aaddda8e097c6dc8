/** LDLᵀ at the sizes of the postprocessing's systems, beside C and LAPACK. */
import { THIS_THREAD } from "../src/backend/runtime/platform.ts";
import { Runtime } from "../src/backend/runtime/runtime.ts";
import { factorWorkload, sampleMatrix } from "../src/backend/workloads.ts";
import { volumeSize } from "../src/element/multi-index.ts";
import { fastest } from "../src/kernels/stopwatch.ts";
import { assertAgrees, compileNative } from "./native.ts";
import type { Row, Settings } from "./table.ts";

const LAPACK = ["-std=gnu17", process.platform === "linux" ? "-l:liblapack.so.3" : "-llapack"];

interface Kind {
  group: string;
  definite: boolean;
  size(order: number): number;
  /** The compiler's flags for each. */
  rivals: Record<string, string[]>;
}

const KINDS: Kind[] = [
  {
    group: "LDLᵀ of the fast path's positive definite system",
    definite: true,
    size: (k) => volumeSize(k + 2) - 1,
    rivals: { "textbook LDLᵀ in C": [], "LAPACK dpotrf": ["-DCHOLESKY", ...LAPACK] },
  },
  {
    group: "Pivoted LDLᵀ at the size of the paper's saddle-point system",
    definite: false,
    size: (k) => 3 * volumeSize(k + 1) + volumeSize(k + 2) - 1,
    rivals: { "LAPACK dsytrf": ["-DPIVOTED", ...LAPACK] },
  },
];

export async function* factor({ seconds, quick }: Settings): AsyncGenerator<Row> {
  const runtime = await Runtime.create(THIS_THREAD);
  for (const { group, definite, size, rivals } of KINDS) {
    for (const order of quick ? [1] : [1, 2, 3, 4]) {
      const n = size(order);
      const workload = factorWorkload(runtime, runtime.arena, n, definite);
      const [ours] = await fastest([workload.run], seconds / 4);
      yield { group, name: `maxwell-dg, n = ${n}`, order, value: 1e6 * ours, unit: "µs" };

      const b = Array.from({ length: n }, (_, i) => Math.cos(i));
      for (const [name, flags] of Object.entries(rivals)) {
        const program = compileNative("factor", [`-DN=${n}`, ...flags]);
        const result = program?.(
          Float64Array.from([seconds / 4, ...sampleMatrix(n, definite), ...b]),
        );
        if (!result) {
          console.error(`${name} is not installed, and is left out.`);
          continue;
        }
        assertAgrees(name, result, workload.solve(b));
        yield {
          group,
          name,
          order,
          value: 1e6 * result[n],
          unit: "µs",
          ratio: [result[n] / ours, "× ours"],
        };
      }
    }
  }
}
