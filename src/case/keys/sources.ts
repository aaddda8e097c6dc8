/** `sources`: what drives the field. */
import * as z from "zod/mini";
import { atKey, InputError, type Key, underKey } from "../../base/errors.ts";
import { formatVector, scale } from "../../base/vector.ts";
import { selectElements } from "../../mesh/groups.ts";
import { hostsOf } from "../../mesh/hosts.ts";
import { PointLocator } from "../../mesh/locate.ts";
import type { Domain } from "../../physics/problem.ts";
import {
  currentSource,
  dipoleSource,
  planeWaveSource,
  type Source,
} from "../../physics/sources.ts";
import { outsideMesh } from "../../solver/sites.ts";
import type { Files } from "../files.ts";
import {
  described,
  fieldIn,
  list,
  nonZeroVector,
  positiveIn,
  selector,
  vectorIn,
  nonZeroVectorIn,
} from "../values.ts";
import { polarizationSchema } from "./polarization.ts";
import { resolveTfsf } from "./tfsf.ts";
import { resolveWave, type WaveContext } from "./wave.ts";
import { resolveSignal, signalSchema } from "./signal.ts";

const tfsfSurface = described(
  "The surface that it comes in through, with the scattered field alone outside. By default, all absorbing faces.",
  z.optional(selector),
);

const waveKeys = {
  direction: described("Where it travels to. Its length does not matter.", nonZeroVector),
  polarization: polarizationSchema,
};

const planeWave = z.strictObject({
  type: z.literal("plane-wave"),
  ...waveKeys,
  origin: described(
    "Where the wave is the signal with no delay: [0, 0, 0] by default. Metres.",
    z.optional(vectorIn("m")),
  ),
  signal: signalSchema,
  surface: tfsfSurface,
});

const gaussianBeam = z.strictObject({
  type: z.literal("gaussian-beam"),
  ...waveKeys,
  focus: described("The centre of its waist. Metres.", vectorIn("m")),
  waist: described("The radius at the focus at which E is down to 1/e. Metres.", positiveIn("m")),
  signal: signalSchema,
  surface: tfsfSurface,
});

const incident = z.strictObject({
  type: z.literal("incident"),
  E: described("Formulas in x, y, z and t. V/m.", fieldIn("V/m")),
  H: described("Formulas in x, y, z and t. A/m.", fieldIn("A/m")),
  surface: tfsfSurface,
  direction: described("Which way it crosses a flat surface.", z.optional(nonZeroVector)),
});

const current = z.strictObject({
  type: z.literal("current"),
  density: described("Formulas in x, y, z and t. A/m².", fieldIn("A/m²")),
  signal: z.prefault(signalSchema, 1),
  region: described("Where it flows: everywhere by default.", z.optional(selector)),
});

const dipole = z.strictObject({
  type: z.literal("dipole"),
  at: described("The point, in metres.", vectorIn("m")),
  moment: described(
    "Its current times its length, for a signal of 1. A·m.",
    nonZeroVectorIn("A·m"),
  ),
  signal: signalSchema,
});

const source = z.discriminatedUnion("type", [planeWave, gaussianBeam, incident, current, dipole]);

export const sourcesSchema = list(source);

export function resolveSources(
  specs: z.output<typeof sourcesSchema>,
  domain: Domain,
  files: Files,
  context: WaveContext = {},
): Source[] {
  const locator = new PointLocator(domain.mesh);
  return specs.map((spec, i) =>
    resolveSource(spec, ["sources", i], domain, files, locator, context),
  );
}

function resolveSource(
  spec: z.output<typeof source>,
  key: Key,
  domain: Domain,
  files: Files,
  locator: PointLocator,
  context: WaveContext,
): Source {
  if (spec.type === "incident") {
    const { E, H, surface, direction } = spec;
    if (surface === undefined) return { incident: { field: { E, H } } };
    const way = atKey([...key, "surface"], () => resolveTfsf(domain, surface, direction));
    return { incident: { field: { E, H }, ...way } };
  }
  const signal = resolveSignal(spec.signal, [...key, "signal"], files);
  if (spec.type === "plane-wave" || spec.type === "gaussian-beam")
    return planeWaveSource(
      underKey(key, () => resolveWave(spec, domain, context)),
      signal,
    );
  if (spec.type === "dipole") {
    const hosts = hostsOf(domain.mesh, locator, scale(spec.at, 1 / domain.metresPerUnit));
    if (hosts.length > 0) return dipoleSource({ at: spec.at, moment: spec.moment, hosts }, signal);
    const { reason } = outsideMesh(`The point ${formatVector(spec.at)}`, domain);
    throw new InputError(reason, { key: [...key, "at"] });
  }
  const { density, region } = spec;
  if (region === undefined) return currentSource({ density, signal });
  const elements = atKey([...key, "region"], () => selectElements(domain.mesh, region));
  return currentSource({ density, signal, elements });
}
