/** `maxwell-dg material`: lists the library, or shows one material with the poles that a run would fit. */
import { existsSync } from "node:fs";
import type { Command } from "commander";
import * as z from "zod/mini";
import { InputError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { fitRequest } from "../case/fitting.ts";
import { validate } from "../case/issues.ts";
import { measuredKeys } from "../case/keys/measured.ts";
import { spelling } from "../case/spellings.ts";
import { readOpticalConstants } from "../case/text/optical-constants.ts";
import { describeFit, fitResults, formatBand } from "../report/fits.ts";
import { formatFrequency } from "../output/frequency-axis.ts";
import { formatNumber } from "../output/labels.ts";
import { sqrt } from "../monitors/spectra/complex.ts";
import { nodeFiles } from "../node/case-file.ts";
import type { Fitted } from "../physics/fit/fit.ts";
import { LIBRARY_NAMES, type LibraryName } from "../physics/fit/library-names.ts";
import { fromLibrary } from "../physics/fit/library.ts";
import { usualScale } from "../physics/fit/measurement.ts";
import { permittivity } from "../physics/material.ts";
import { jsonOption } from "./arguments.ts";
import { printJson, printWarnings, table } from "./print.ts";
import { loadOnDemand } from "../case/on-demand.ts";

interface MaterialFlags {
  from?: string;
  to?: string;
  columns?: string;
  tolerance?: string;
  poles?: string;
  json?: boolean;
}

const MOST_ROWS = 16;

export function addMaterial(program: Command): void {
  program
    .command("material")
    .description("list the library's materials, or show one or a file with its fitted poles")
    .argument("[name|file]", "a name from the list, or a table of n and k")
    .option(
      "--from <frequency>",
      "one end of the band, such as 400nm or 1GHz (default: the data's)",
    )
    .option("--to <frequency>", "its other end")
    .option("--columns <names>", "the file's columns if it does not name them, such as nm,n,k")
    .option("--tolerance <error>", "the rms error at which no more poles are added (default: 0.01)")
    .option("--poles <n>", "the most poles")
    .addOption(jsonOption())
    .action((given: string | undefined, flags: MaterialFlags) =>
      given === undefined ? list(flags) : show(given, flags),
    );
}

function list({ json }: MaterialFlags): void {
  const entries = LIBRARY_NAMES.map((name) => {
    const { range, referenceFor } = fromLibrary(name);
    return { name, range, source: referenceFor!(range)!.source };
  });
  if (json) return printJson(entries);
  const rows = entries.map(({ name, range, source }) => [
    name,
    formatBand(range, usualScale(range)),
    source,
  ]);
  console.log(table([["Name", "Range", "Source"], ...rows]));
}

async function show(
  given: string,
  { from, to, columns, tolerance, poles, json }: MaterialFlags,
): Promise<void> {
  await loadOnDemand();
  const library = spelling(given, LIBRARY_NAMES) as LibraryName | undefined;
  if (!library && !/[./\\]/.test(given) && !existsSync(given)) {
    throw new InputError(
      `There is no material or file "${given}". ${suggest(given, LIBRARY_NAMES)}`,
    );
  }
  if ((from === undefined) !== (to === undefined))
    throw new InputError("Give both --from and --to.");
  const { fit } = validate(z.object({ fit: measuredKeys.fit }), {
    fit: { band: from && [from, to], tolerance, poles },
  });
  const data = library
    ? fromLibrary(library)
    : readOpticalConstants(nodeFiles.readBytes(given), given, columns?.split(","));
  const band = fit?.band ?? data.range;
  const material = fitRequest({ library, file: given, fit }, { band, asked: band }, data);
  printWarnings(material.fit.warnings ?? []);
  if (json)
    return printJson({ ...fitResults(material), range: data.range, samples: material.fit.samples });

  const { name, reference } = material.fit;
  const about = [
    ["Material", name],
    ...(reference ? [["Source", reference.source]] : []),
    ["Range", formatBand(data.range, material.fit)],
    ["Fit", describeFit(material)],
  ];
  console.log([table(about), table(valuesOf(material)), asCase(material)].join("\n\n"));
}

function valuesOf(material: Fitted): string[][] {
  const { samples, writtenAs } = material.fit;
  const ordered = writtenAs === "wavelength" ? samples.toReversed() : samples;
  const stride = Math.ceil(samples.length / MOST_ROWS);
  const rows = ordered
    .filter((_, i) => i % stride === 0)
    .map(([f, real, imaginary]) => [
      formatFrequency(f, Object.assign([], { writtenAs })),
      ...[...sqrt([real, imaginary]), real, imaginary, ...permittivity(material, f)].map((value) =>
        formatNumber(value),
      ),
    ]);
  return [["", "n", "k", "ε′", "ε″", "fitted ε′", "fitted ε″"], ...rows];
}

/** The material as YAML, with every digit that the fit has. */
function asCase({ epsilon, conductivity, poles = [] }: Fitted): string {
  const text = (value: unknown): string =>
    typeof value === "number" ? formatNumber(value, 7) : `${value}`;
  const terms = poles.map((pole) =>
    Object.entries(pole).map(([key, value]) => `${key}: ${text(value)}`),
  );
  return [
    "materials:",
    `  - epsilon: ${text(epsilon)}`,
    ...(conductivity ? [`    conductivity: ${text(conductivity)}`] : []),
    ...(terms.length > 0 ? ["    poles:"] : []),
    ...terms.map((keys) => `      - { ${keys.join(", ")} }`),
  ].join("\n");
}
