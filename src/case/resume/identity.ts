/** Which case a run belongs to: what its user wrote, and the bytes of the files that it names. */
import type { Platform } from "../../backend/runtime/platform.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import {
  differingParts,
  type Fingerprint,
  fingerprintOf,
  requireSameCase,
} from "../../solver/fingerprint.ts";
import { FILE_KEYS } from "../files.ts";
import { validate } from "../issues.ts";
import { type CaseOptions, caseSchema } from "../schema.ts";

/** It stands in a fingerprint as its value, since a resumed run may end later. */
const END = "time.end";

/** An end that is given by a formula may differ by this share from one engine to the next. */
const ROUND_OFF = 1e-13;

/** The keys that change no result. */
const IGNORED = Object.fromEntries(
  ["threads", "checkpoint", "sweep", "optimize", "$schema"].map((key) => [key, undefined]),
);

export function identify(options: CaseOptions, platform: Platform): Fingerprint {
  // A resumed run may refine further, so only the presence of "adapt" counts.
  const adapt = Reflect.get(options, "adapt") && true;
  const written = { ...options, ...IGNORED, adapt, time: { ...options.time, end: undefined } };
  const end = validate(caseSchema, options).time?.end;
  const fingerprint = fingerprintOf(contents(written, platform) as object);
  return typeof end === "number" ? { ...fingerprint, [END]: end } : fingerprint;
}

/** Whether the first case ends later than the second. */
export function isLater(first: Fingerprint, second: Fingerprint): boolean {
  return first[END] > second[END] * (1 + ROUND_OFF);
}

/** The keys in which a case differs from a saved one. A later end is no difference. */
export function changedParts(saved: Fingerprint, current: Fingerprint): string[] {
  const keepsEnd = END in saved && END in current && !isLater(saved, current);
  return differingParts(saved, current).filter((key) => !(key === END && keepsEnd));
}

/** Throws unless `current` is the case that was found in `what`, with the same end or a later one. */
export function requireSequel(saved: Fingerprint, current: Fingerprint, what: string): void {
  const advice = isLater(saved, current)
    ? `Its end was ${saved[END]} s, and may only be put off. `
    : "";
  requireSameCase(what, changedParts(saved, current), advice);
}

/** A value with each file's checksum in place of its path, so that a case may move. */
function contents(value: unknown, platform: Platform, key = ""): unknown {
  if (typeof value === "string" && FILE_KEYS.includes(key)) return platform.checksumOf?.(value);
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value))
    return value ?? undefined;
  if (Array.isArray(value)) return value.map((item) => contents(item, platform, key));
  if ("vertices" in value && "elements" in value) return meshContents(value as Mesh);
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [name, contents(inner, platform, name)]),
  );
}

/** Of a program's own mesh, without what serves only messages. */
function meshContents({
  vertices,
  elements,
  regions,
  surfaces,
  periods,
  curved,
  unit,
}: Mesh & { unit?: string }): object {
  return {
    ...{ vertices: Float64Array.from(vertices), elements: Uint32Array.from(elements) },
    ...{ periods, curved, unit },
    regions: regions?.map(({ tag, name, elements }) => [tag, name, Uint32Array.from(elements)]),
    surfaces: surfaces?.map(({ tag, name, triangles }) => [tag, name, Uint32Array.from(triangles)]),
  };
}
