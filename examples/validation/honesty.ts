/** Runs `converge` and `adapt` on cases with known answers, and sets each stated error beside the true one. */
import { applySetting } from "../../src/case/text/settings.ts";
import { converge } from "../../src/drivers/converge.ts";
import { type Sequence, variantsOf } from "../../src/drivers/variants.ts";
import { type RunResults, runResultsOf } from "../../src/accuracy/convergence.ts";
import { nodeFiles } from "../../src/node/case-file.ts";
import { type CaseOptions, createSimulation } from "../../src/node/index.ts";
import { nodePlatform } from "../../src/node/platform.ts";
import { nearest } from "../closed-forms/cavities.ts";
import { abs, type Complex, minus } from "../closed-forms/complex.ts";
import type { KnownAnswer } from "./known-answers.ts";
import type { Finding } from "./study.ts";

/** Relative errors of one result of the last run. */
interface Claim {
  what: string;
  /** Absent if it was called "not converged". */
  stated?: number;
  actual: number;
}

type Method = (known: KnownAnswer) => Promise<Omit<Claim, "what">[]>;

/** The cells along the axis that has most, or nothing where three meshes cannot be had, or cost too much. */
function cellsOf({ options, isCostly }: KnownAnswer): number | undefined {
  const { mesh } = options(1);
  return "box" in mesh && !isCostly ? Math.max(...[mesh.box!.cells].flat().map(Number)) : undefined;
}

const onMeshes =
  (order: number, factors: number[]): Method =>
  async (known) => {
    const usual = cellsOf(known);
    if (!usual) return [];
    const cells = factors.map((factor) => Math.round(usual * factor));
    return byConverge(known, { orders: [order], cells });
  };

export const METHODS = {
  "orders 1 to 3": (known) => byConverge(known, { orders: [1, 2, 3] }),
  "meshes at order 1": onMeshes(1, [1, 1.5, 2]),
  "meshes at order 2": onMeshes(2, [1, 1.25, 1.75]),
  adapt: byAdapt,
} satisfies Record<string, Method>;

async function byConverge(known: KnownAnswer, sequence: Sequence): ReturnType<Method> {
  const read = (changes: string[]): CaseOptions => {
    const options = structuredClone({ ...known.options(1), threads: 1 });
    for (const change of changes) applySetting(options, change);
    return options;
  };
  const host = { files: nodeFiles, platform: nodePlatform };
  const { runs, results } = await converge(variantsOf(read, sequence), host);
  const { exact, label = "reflectance" } = known;
  const found = results.map(({ value }) => value);
  const estimates = Array.isArray(exact)
    ? exact.map((frequency) => results[nearest(found, frequency)])
    : results.filter((result) => result.label === label);
  const errors = trueErrors(known, runs.at(-1)!);
  return estimates.map(({ converged, error }, i) => ({
    stated: converged ? error : undefined,
    actual: errors[i],
  }));
}

async function byAdapt(known: KnownAnswer): ReturnType<Method> {
  if (known.isCostly) return [];
  const adapt = { tolerance: 1e-3, maxElements: 1200 };
  const simulation = await createSimulation({ ...known.options(1), order: 2, threads: 1, adapt });
  try {
    await simulation.run();
    const stated = simulation.summary().adapt!.estimate ?? undefined;
    return [{ stated, actual: Math.max(...trueErrors(known, runResultsOf(simulation))) }];
  } finally {
    simulation.dispose();
  }
}

/** Of each mode, or the largest of a spectrum. */
function trueErrors(
  { exact, label = "reflectance" }: KnownAnswer,
  { results }: RunResults,
): number[] {
  const observables = Object.values(results).flat();
  if (Array.isArray(exact)) {
    const found = [...observables[0].values];
    return exact.map((frequency) => Math.abs(found[nearest(found, frequency)] / frequency - 1));
  }
  const { values, imaginary, frequencies, scale } = observables.find((one) => one.label === label)!;
  const gaps = frequencies!.map((f, i) => {
    const value = exact(f);
    const expected: Complex = typeof value === "number" ? [value, 0] : value;
    return abs(minus([values[i], imaginary?.[i] ?? 0], expected));
  });
  return [Math.max(...gaps) / (scale ?? Math.max(...values))];
}

/** Every method on every case, and what they come to. */
export async function honesty(
  cases: readonly KnownAnswer[],
  methods: Record<string, Method> = METHODS,
): Promise<Finding[]> {
  const claims: Claim[] = [];
  for (const known of cases) {
    for (const [method, run] of Object.entries(methods)) {
      (await run(known)).forEach((claim, i, { length }) => {
        const what = `${known.name}${length > 1 ? `, mode ${i + 1}` : ""}, ${method}`;
        claims.push({ what, ...claim });
      });
    }
  }
  const ratios = claims.flatMap(({ stated, actual }) => (stated ? actual / stated : []));
  ratios.sort((a, b) => a - b);
  return [
    ...claims.map(({ what, stated, actual }) =>
      stated
        ? {
            what: `${what}: true error / ${stated.toExponential(1)}`,
            value: actual / stated,
            atMost: 3,
          }
        : { what: `${what}: not converged, with an error of`, value: actual },
    ),
    { what: "Results", value: claims.length },
    {
      what: "True errors within the stated ones",
      value: ratios.filter((ratio) => ratio <= 1).length / ratios.length,
      atLeast: 0.9,
      unit: "%",
    },
    { what: "The largest true error over its stated one", value: ratios.at(-1)!, atMost: 3 },
    // Without these two, a huge error or a refusal would always pass.
    {
      what: "The median stated error over the true one",
      value: 1 / ratios[ratios.length >> 1],
      atMost: 10,
    },
    { what: "Not converged", value: 1 - ratios.length / claims.length, atMost: 0.25, unit: "%" },
  ];
}
