/** Puts a case's ports into its problem: their weights, the sheets that end them, and their pulse. */
import { deriveOnce } from "../base/derived.ts";
import { atKey, InputError, underKey } from "../base/errors.ts";
import { bothSides } from "../mesh/sides.ts";
import { Z0 } from "../physics/constants.ts";
import { isDispersive } from "../physics/material.ts";
import type { Port, PortPulse } from "../physics/ports.ts";
import { isAbsorbed } from "../physics/ports/continuation.ts";
import { cutoffOf, fillingOf, slowestCrossing } from "../physics/ports/medium.ts";
import { pulseFor, pulseSignal, shortened } from "../physics/ports/pulse.ts";
import { portWeights, profileDegree } from "../physics/ports/surface.ts";
import { inlets, type Problem } from "../physics/problem.ts";
import { type Sheet, sheetFaces } from "../physics/sheets.ts";
import { partsOf, type PortPart } from "./keys/ports.ts";
import type { Case } from "./schema.ts";
import { monitoredFrequencies } from "./spectrum.ts";
import { onDemand } from "./on-demand.ts";
import { pmlElements } from "./keys/pml.ts";
import { type PortSetting, waveguidePort } from "./waveguide-port.ts";

type Band = readonly [number, number];

/** An item of `ports`: one port or several modes, and the resistive sheets behind them. */
interface Entry {
  ports: Port[];
  sheets: Sheet[];
}

/** Without `time.end`, an excitation may last this many times the pulse and a crossing of the mesh. */
const LIMIT = 100;

/**
 * With S-parameters, the ports that they excite are driven in turn. Without, ports are only loads,
 * unless nothing else drives the case: the first is then driven over the monitors' frequencies.
 */
export function addPorts(settings: Case, problem: Problem): void {
  const scattering = scatteringMonitor(settings);
  const monitored = monitoredFrequencies(settings);
  const band = monitored.length > 0 ? ([monitored[0], monitored.at(-1)!] as const) : undefined;
  if (settings.ports.length > 0) {
    const entries = deriveOnce(problem, "ports", () => resolveEntries(problem, settings, band));
    const ports = (problem.ports = entries.flatMap(({ ports }) => ports));
    const isDriven = band && problem.sources.length === 0 && !problem.initial;
    const numbers = scattering ? scattering.spec.excite : isDriven ? [1] : [];
    const missing = numbers?.find((number) => number > ports.length);
    if (missing) {
      const reason = `There is no port ${missing}, since the case has ${ports.length}. They count from 1.`;
      throw new InputError(reason, { key: ["monitors", scattering!.index, "excite"] });
    }
    const excited = [...new Set(numbers?.map((number) => ports[number - 1]) ?? ports)];
    const driven = new Set(excited);
    for (const entry of entries) {
      const matched = band && matchedSheets(problem, entry, band);
      const isIdle = !entry.ports.some((port) => excited.includes(port));
      problem.sheets = [...(problem.sheets ?? []), ...((isIdle && matched) || entry.sheets)];
      // What an imperfect load reflects is taken out of S by driving its ports too.
      const isExact = matched === entry.sheets || (isIdle && matched);
      if (scattering && !isExact) for (const port of entry.ports) driven.add(port);
    }
    if (driven.size > 0) drive(settings, problem, [...driven], band!);
  }
  requireClearOfSheets(problem);
}

/** The case's `s-parameters`, if it has them, and can. */
function scatteringMonitor({
  monitors,
  ports,
  sources,
  initial,
}: Case): { spec: { excite?: readonly number[] }; index: number } | undefined {
  const [first, second] = monitors.flatMap((spec, index) =>
    spec.type === "s-parameters" ? [{ spec, index }] : [],
  );
  if (!first) return undefined;
  if (second) {
    const reason = "A case has one s-parameters monitor. Give the first all of the frequencies.";
    throw new InputError(reason, { key: ["monitors", second.index] });
  }
  if (ports.length === 0) {
    const reason =
      'S-parameters need "ports", such as "ports: [{ type: waveguide, surface: zmin }]".';
    throw new InputError(reason, { key: ["monitors", first.index] });
  }
  if (sources.length === 0 && initial === "zero") return first;
  const key = sources.length > 0 ? "sources" : "initial";
  const reason = `S-parameters drive the ports themselves, and any other field would spoil them. Leave "${key}" out.`;
  throw new InputError(reason, { key: [key] });
}

function resolveEntries(problem: Problem, settings: Case, band?: Band): Entry[] {
  const setting: PortSetting = {
    band,
    inPml: new Set(pmlElements(settings, problem.mesh)),
    hasSingularEdges: settings.edges !== "plain",
  };
  return settings.ports.map((spec, entry) => {
    const parts = partsOf(spec, entry, problem.mesh);
    if (spec.type === "lumped") return lumpedEntry(problem, parts, entry, spec.resistance);
    const [{ faces, key }] = parts;
    const ports = underKey(key, () => waveguidePort(problem, spec, entry, faces, setting));
    const [{ continuation, resistance, mode }] = ports;
    const load = { resistance: resistance * (mode!.squares ?? 1) };
    return { ports, sheets: continuation ? [] : [{ faces, load }] };
  });
}

function lumpedEntry(
  problem: Problem,
  parts: PortPart[],
  entry: number,
  resistance: number,
): Entry {
  const { mesh, order, metresPerUnit } = problem;
  const strips = parts.map(({ faces, direction, key }) =>
    atKey([...key, "direction"], () =>
      onDemand().gapStrip(problem, faces, direction!, profileDegree(order), metresPerUnit),
    ),
  );
  return {
    ports: [{ ...portWeights(strips, order, resistance), entry, resistance }],
    sheets: strips.map(({ surface, squares }) => ({
      faces: bothSides(mesh, surface.faces),
      load: { resistance: resistance * strips.length * squares },
    })),
  };
}

/** Sheets that reflect none of an entry's modes over the band: its own resistors, if those do. */
function matchedSheets(problem: Problem, entry: Entry, band: Band): Sheet[] | undefined {
  const [{ mode, faces, continuation, reference }] = entry.ports;
  if (!mode) return entry.sheets;
  if (reference) return undefined;
  if (continuation)
    return entry.ports.every((port) => isAbsorbed(problem, port, band)) ? [] : undefined;
  const filling = fillingOf(problem, faces);
  const last = entry.ports.at(-1)!.mode!;
  const areAlike = last.family === mode.family && last.wavenumber <= 1.0001 * mode.wavenumber;
  if (isDispersive(filling) || !areAlike) return undefined;
  if (mode.family !== "TE" && mode.family !== "TM") return entry.sheets;
  const impedance = Z0 * Math.sqrt(filling.mu / filling.epsilon);
  const { family } = mode;
  const { load } = deriveOnce(problem, `ports[${entry.ports[0].entry}].matched`, () => {
    const load = onDemand().matchedLoad(family, cutoffOf(mode, filling), impedance, band);
    return load ? { load } : {};
  });
  return load && [{ faces, load }];
}

function drive(settings: Case, problem: Problem, ports: Port[], band: Band): void {
  const { monitors, mesh, pml, ports: entries } = settings;
  const others = monitors.filter(({ type }) => type !== "s-parameters");
  const hasSpectra = others.some((monitor) => "frequencies" in monitor);
  const feed = ports.some(({ mode }) => mode?.wavenumber) ? "guide" : "line";
  const { limit, ...shape } = deriveOnce(problem, "pulse", () => {
    const [usual, crossing] = [pulseFor(band, feed, !hasSpectra), slowestCrossing(problem)];
    // A guide or a closed box would go on ringing above the band, and other monitors would show the pulse.
    const isOpen = Boolean(pml ?? mesh.box?.pml) || inlets(problem).length > 0;
    const mayBeShort =
      isOpen && others.length === 0 && entries.every(({ type }) => type === "lumped");
    const limit = LIMIT * (2 * usual.delay + crossing);
    return { ...(mayBeShort ? shortened(usual, crossing) : usual), limit, weighsChecks: true };
  });
  const pulse: PortPulse = shape;
  if (others.length > 0) pulse.watchedFor = hasSpectra ? "spectra" : "records";
  problem.sources = [{ signal: pulseSignal(pulse), ports, pulse }];
  if (problem.endTime === Infinity) Object.assign(problem, { endTime: limit, openEnded: true });
}

/** A face has one ghost trace, so it cannot be both a sheet and a TF/SF surface. */
function requireClearOfSheets({ sheets, sources }: Problem): void {
  const taken = sheetFaces({ sheets });
  const index = sources.findIndex(({ incident }) => incident?.faces?.some((f) => taken.has(f)));
  if (index < 0) return;
  const reason = "It shares faces with a port or a lossy sheet. Move it away from them.";
  throw new InputError(reason, { key: ["sources", index, "surface"] });
}
