/** `converge` for any case: its monitors' results from run to run, with their estimated errors. */
import { assignNames } from "../../case/monitors/names.ts";
import type { Plan } from "../../case/plan.ts";
import { type Convergence, converge, type Run } from "../../drivers/converge.ts";
import { labelOf, precisionWarnings, type Variant } from "../../drivers/variants.ts";
import type { Estimate } from "../../accuracy/convergence.ts";
import { formatFrequency, type Frequencies, frequencyAxis } from "../../output/frequency-axis.ts";
import { formatPercent, prefixed } from "../../output/labels.ts";
import { nodeFiles } from "../../node/case-file.ts";
import { nodePlatform } from "../../node/platform.ts";
import { duration, printJson, printWarnings, table } from "../print.ts";
import { withProgressBar } from "../progress.ts";

export async function followResults(variants: Variant[], json?: boolean): Promise<void> {
  const told = new Set<string>();
  const convergence = await converge(variants, {
    files: nodeFiles,
    platform: nodePlatform,
    run: (simulation, variant) =>
      withProgressBar(labelOf(variant), (onProgress) => simulation.run({ onProgress })),
    onRun(run) {
      const fresh = run.warnings.filter((warning) => !told.has(warning));
      printWarnings(fresh.map((warning) => `${labelOf(run)}: ${warning}`));
      for (const warning of fresh) told.add(warning);
    },
  });
  const { runs, results, notCovered } = convergence;
  const caveats = [...precisionWarnings(variants), ...estimateWarnings(convergence)];
  printWarnings(caveats);
  if (json) {
    const stated = results.map((one) => (one.converged ? one : { ...one, error: null }));
    const warnings = [...runs.at(-1)!.warnings, ...caveats];
    return printJson({ runs, results: stated, notCovered, warnings });
  }
  console.log([formatRuns(runs), formatResults(convergence), caption(convergence)].join("\n\n"));
}

function estimateWarnings({ runs, results, plan }: Convergence): string[] {
  const last = runs.at(-1)!;
  const open = results.filter(({ converged, change }) => !converged && change < Infinity);
  const isOfShape = ({ ofShape, error }: Estimate): boolean => ofShape > Math.max(error / 2, 1e-5);
  const warnings = {
    "The last run has no result, so there is nothing to compare.": results.length === 0,
    "From two runs the errors are only rough. Three show the rate.": runs.length < 3,
    [`These have not converged, since their changes are large or do not fall: ${open
      .map((result) => nameOf(result, plan))
      .join("; ")}. Go on to higher --orders, or to finer meshes.`]: open.length > 0,
    [`The mesh misplaces about ${formatPercent(last.shapeError ?? 0)} of a round body's volume, which is most of the ` +
    "error, and no order mends that. Use curved elements, or finer ones on its surface."]:
      results.some(isOfShape),
  };
  return Object.keys(warnings).filter((warning) => warnings[warning]);
}

function formatRuns(runs: Run[]): string {
  const rows = runs.map(({ order, elements, unknowns, steps, seconds, fieldError }, i) => [
    i + 1,
    order,
    ...[elements, unknowns, steps].map((count) => count.toLocaleString("en")),
    duration(seconds),
    formatPercent(fieldError!),
  ]);
  const headings = ["run", "order", "elements", "unknowns", "steps", "time", "local field error"];
  return table([headings, ...rows]);
}

/** A monitor's frequencies, which tell whether the case gave them as wavelengths or energies. */
function frequenciesOf({ monitor }: Estimate, { settings }: Plan): Frequencies {
  const spec = settings.monitors[assignNames(settings.monitors).indexOf(monitor)] ?? {};
  const { frequencies, band } = spec as Partial<Record<"frequencies" | "band", Frequencies>>;
  return frequencies ?? band ?? [];
}

function nameOf(result: Estimate, plan: Plan): string {
  const { monitor, label, strength, value } = result;
  const where =
    strength === undefined ? "" : ` ${formatFrequency(value, frequenciesOf(result, plan))}`;
  return `${monitor}: ${label}${where}`;
}

/** A resonance as the case would write it: as a frequency, a wavelength or an energy. */
function asWritten(result: Estimate, like: Frequencies): Estimate {
  if (result.strength === undefined) return result;
  const { axis, of } = frequencyAxis(like);
  return {
    ...result,
    label: result.label.replace("frequency", axis.label),
    unit: axis.unit,
    history: result.history.map(of),
    extrapolated: of(result.extrapolated),
    scale: of(result.scale),
  };
}

/** Each value has two more digits than the last one's error allows. */
function formatResults({ runs, results, plan }: Convergence): string {
  const rows = results.map((inHertz) => {
    const like = frequenciesOf(inHertz, plan);
    const result = asWritten(inHertz, like);
    const { monitor, label, frequency, history, extrapolated, error, scale, limit } = result;
    const { unit, factor } = prefixed(scale, result.unit);
    const decimals = Math.ceil(-Math.log10((Math.min(error, 0.01) * scale) / factor)) + 1;
    const show = (value: number): string =>
      Number.isNaN(value) ? "-" : (value / factor).toFixed(Math.min(Math.max(decimals, 0), 20));
    const at = frequency && ` at ${formatFrequency(frequency, like)}`;
    const name = `${limit.imaginary ? `|${label}|` : label}${at ?? ""}${unit && ` (${unit})`}`;
    const verdict = result.converged
      ? [show(extrapolated), `± ${show(error * scale)} (${formatPercent(error)})`]
      : ["-", result.change < Infinity ? "not converged" : "not converged: seen only once"];
    return [`${monitor}: ${name}`, ...history.map(show), ...verdict];
  });
  const headings = runs.map((_, i) => `run ${i + 1}`);
  return table([["result", ...headings, "extrapolated", `error of run ${runs.length}`], ...rows]);
}

function caption({ results, notCovered }: Convergence): string {
  const hasCurves = results.some(({ limit }) => limit.values.length > 1);
  return [
    ...(hasCurves ? ["A spectrum or a pattern is shown where it changed most."] : []),
    `The errors are estimates. They leave out ${new Intl.ListFormat("en").format(notCovered)}.`,
  ].join("\n");
}
