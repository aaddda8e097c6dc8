/**
 * Fits the library's optical models, from a checkout of polyanskiy/refractiveindex.info-database:
 *
 *     npx tsx scripts/fit-library.ts CHECKOUT/database/data/main [FILE...]
 *
 * With files such as Ag/nk/Johnson, the models of all others are kept as they are.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readOpticalConstants } from "../src/case/text/optical-constants.ts";
import { C0 } from "../src/physics/constants.ts";
import { type Band, fitErrors, logSpaced, samplesAt } from "../src/physics/fit/measurement.ts";
import { OPTICAL_MODELS } from "../src/physics/fit/optical-models.ts";
import { fitPoles } from "../src/physics/fit/poles.ts";

const JOHNSON = "Johnson and Christy, Phys. Rev. B 6, 4370 (1972)";
const GREEN = "Green, Sol. Energy Mater. Sol. Cells 92, 1305 (2008), at 300 K";

/** A model for each range of wavelengths, in µm. */
// prettier-ignore
const SOURCES: [name: string, from: number, to: number, file: string, source: string][] = [
  ["gold", 0.1879, 0.3815, "Au/nk/Johnson", JOHNSON],
  ["gold", 0.3815, 1.937, "Au/nk/Johnson", JOHNSON],
  ["gold", 1.937, 20, "Au/nk/Ordal", "Ordal and others, Appl. Opt. 26, 744 (1987)"],
  ["silver", 0.1879, 0.3009, "Ag/nk/Johnson", JOHNSON],
  ["silver", 0.3009, 0.3315, "Ag/nk/Johnson", JOHNSON],
  ["silver", 0.3315, 1.088, "Ag/nk/Johnson", JOHNSON],
  ["silver", 1.088, 1.937, "Ag/nk/Johnson", JOHNSON],
  ["aluminium", 0.125, 20, "Al/nk/Rakic", "Rakić, Appl. Opt. 34, 4755 (1995)"],
  ["copper", 0.1879, 0.3815, "Cu/nk/Johnson", JOHNSON],
  ["copper", 0.3815, 0.5486, "Cu/nk/Johnson", JOHNSON],
  ["copper", 0.5486, 1.937, "Cu/nk/Johnson", JOHNSON],
  ["silicon", 0.25, 0.3, "Si/nk/Green-2008", GREEN],
  ["silicon", 0.3, 0.37, "Si/nk/Green-2008", GREEN],
  ["silicon", 0.37, 0.42, "Si/nk/Green-2008", GREEN],
  ["silicon", 0.42, 0.85, "Si/nk/Green-2008", GREEN],
  ["silicon", 0.85, 1, "Si/nk/Green-2008", GREEN],
  ["silicon", 1, 1.2, "Si/nk/Green-2008", GREEN],
  ["silicon", 1.2, 14, "Si/nk/Li-293K", "Li, J. Phys. Chem. Ref. Data 9, 561, at 293 K"],
  ["silica", 0.21, 3.71, "SiO2/nk/Malitson", "Malitson, J. Opt. Soc. Am. 55, 1205 (1965), fused"],
  ["silicon-nitride", 0.31, 5.5, "Si3N4/nk/Luke", "Luke and others, Opt. Lett. 40, 4823 (2015), a film"],
  ["titania", 0.4, 2, "TiO2/nk/Siefke", "Siefke and others, Adv. Opt. Mater. 4, 1780 (2016), an ALD film"],
  ["water", 0.2, 1.129, "H2O/nk/Daimon-20.0C", "Daimon and Masumura, Appl. Opt. 46, 3811 (2007), at 20 °C"],
];

/** A stored model is never marched, so any pole is worth having that helps at all and is as wide as a gap in the data. */
const EFFORT = { worthwhile: 0.97, narrowest: 1, parts: 4 };

const [folder, ...chosen] = process.argv.slice(2);

const models = SOURCES.map(([name, from, to, file, source]) => {
  const kept = OPTICAL_MODELS.find(
    (old) => old.name === name && `${old.microns}` === `${from},${to}`,
  );
  if (kept && chosen.length > 0 && !chosen.includes(file)) return kept;
  const path = join(folder, `${file}.yml`);
  const data = readOpticalConstants(readFileSync(path), path);
  const band: Band = [(1e6 * C0) / to, (1e6 * C0) / from];
  const model = fitPoles(data, band, { tolerance: 3e-4, poles: 10 }, EFFORT);
  const measured = data.frequencies?.filter((f) => f >= band[0] && f <= band[1]);
  const { error, lossError } = fitErrors(model, samplesAt(data, measured ?? logSpaced(band, 100)));
  console.log(name, from, to, model.poles?.length, error.toPrecision(2), lossError.toPrecision(2));
  return { name, microns: [from, to], source, error: Number(error.toPrecision(2)), ...model };
});

/** As source text, with bare keys and large numbers in exponent form. */
function literal(value: unknown): string {
  return JSON.stringify(value)
    .replace(/"(\w+)":/g, " $1: ")
    .replace(/(?<![\d.])\d{7,}/g, (digits) => Number(digits).toExponential().replace("+", ""));
}

const entries = models.map(({ poles = [], ...constants }) =>
  [
    `  {${literal(constants).slice(1, -1)}, poles: [`,
    ...poles.map((pole) => `    ${literal(pole).replace("}", " }")},`),
    "  ] },",
  ].join("\n"),
);
writeFileSync(
  "src/physics/fit/optical-models.ts",
  `/** Written by scripts/fit-library.ts. */
import type { Material } from "../material.ts";

/** Each holds over a range of wavelengths, with this rms error against its source. */
// prettier-ignore
export const OPTICAL_MODELS: (Material & { name: string; microns: number[]; source: string; error: number })[] = [
${entries.join("\n")}
];
`,
);
