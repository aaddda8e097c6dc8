/** The power through surfaces: as it is, and as a share of a plane wave's. */
import { atKey, InputError } from "../../base/errors.ts";
import { dot, type Vec3 } from "../../base/vector.ts";
import type { Selector } from "../../mesh/groups.ts";
import { Z0 } from "../../physics/constants.ts";
import { impedance, isSameMedium } from "../../physics/material.ts";
import { Condition } from "../../physics/problem.ts";
import { amplitudeOf, isBeam, type PlaneWave, planeWaveOf } from "../../physics/sources.ts";
import type { Monitor } from "../../solver/monitor.ts";
import type { Solution } from "../../solver/solution.ts";
import { diffractionOrders } from "./orders.ts";
import { balanceWarnings, isLossless, placementWarnings, sheetWarnings } from "./balance.ts";
import { beforeSheets, crossedFaces, facing, orient } from "./orient.ts";
import { surroundings } from "./radiation.ts";
import { Spectra, type SpectralOptions } from "./spectra.ts";
import { SurfaceFields } from "./surface.ts";

export function fluxMonitor(
  solution: Solution,
  options: SpectralOptions & { surface: Selector; direction?: Vec3 },
): Monitor {
  const faces = atKey(["surface"], () =>
    orient(solution.problem, options.surface, options.direction),
  );
  const spectra = new Spectra(solution, options);
  const surface = new SurfaceFields(spectra, faces);
  if (!options.direction) spectra.warn(...sheetWarnings(options.name, solution.problem, faces));
  return spectra.monitor(() => {
    const power = spectra.frequencies.map((_, i) => surface.power(surface.simulated(i)));
    const y = { label: "power", unit: spectra.unit("W", 2) };
    return {
      columns: { f: spectra.frequencies, power },
      results: { peakPower: spectra.peak(power) },
      headlines: [spectra.headline("power", power, y.unit)],
      observables: [spectra.observable("power", power, y.unit)],
      plots: spectra.plot("power through the surface", y, { power }),
    };
  });
}

/** The reflectance at a plane before a structure, and the transmittance at one behind it. */
export function transmissionMonitor(
  solution: Solution,
  options: SpectralOptions & { front?: Selector; back?: Selector; orders?: boolean },
): Monitor {
  const { problem } = solution;
  const { mesh, conditions, materials, materialOf } = problem;
  const spectra = new Spectra(solution, options);
  const wave = requireWave(spectra);
  const [front, back] = (["front", "back"] as const).map((key) =>
    atKey([key], () => {
      if (options[key] === undefined) return undefined;
      const beyond = facing(mesh, crossedFaces(problem, options[key]), wave.direction);
      const faces = key === "front" ? beforeSheets(problem, beyond) : beyond;
      if (key === "front") requireMedium(wave, surroundings(problem, faces));
      const isLetIn = ({ face }: { face: number }): boolean =>
        conditions[face] === Condition.absorbing &&
        !isSameMedium(materials[materialOf[face >> 2]], wave.medium);
      if (!wave.faces && faces.some(isLetIn)) {
        throw new InputError(
          'The wave would also come in here, as if through its own medium. Give the source a "surface".',
        );
      }
      return new SurfaceFields(spectra, faces);
    }),
  );
  const lit = front ?? back;
  if (!lit) throw new InputError('Give the surface "front", "back" or both.');
  const incident = intensityOf(wave) * dot(lit.area, wave.direction);
  const diffraction = diffractionOrders(
    spectra,
    wave,
    { front, back },
    { incident, listed: options.orders },
  );
  spectra.warn(...placementWarnings(options.name, wave.direction, front, back));

  return spectra.monitor(() => {
    const f = spectra.frequencies;
    const shares: Record<string, number[]> = {};
    if (front)
      shares.reflectance = f.map((_, i) => -front.power(front.split(i, wave).reflected) / incident);
    if (back)
      shares.transmittance = f.map((_, i) => back.power(back.split(i, wave).total) / incident);
    if (front && back)
      shares.absorptance = shares.reflectance.map((R, i) => 1 - R - shares.transmittance[i]);
    const orders = diffraction({ front: shares.reflectance, back: shares.transmittance });
    const missing = f.map(
      (_, i) => 1 - (shares.reflectance?.[i] ?? 0) - (shares.transmittance?.[i] ?? 0),
    );
    const mustVanish = Boolean(front && back) && isLossless(problem);
    const each = Object.entries(shares);
    return {
      warnings: [
        ...balanceWarnings(spectra, missing, { whole: "the incident power", mustVanish }),
        ...orders.warnings,
      ],
      columns: { f, ...shares },
      tables: orders.tables,
      results: spectra.peaks(shares),
      headlines: [
        ...each.map(([name, values]) => spectra.headline(name, values, "%")),
        ...orders.headlines,
      ],
      observables: [
        ...each.map(([name, values]) => ({ ...spectra.observable(name, values), scale: 1 })),
        ...orders.observables,
      ],
      plots: [
        ...spectra.plot("shares of the incident power", { label: "share" }, shares),
        ...orders.plots,
      ],
    };
  });
}

/** The plane wave that the spectra are divided by, if nothing else drives the fields. */
export function soleWave({ solution, source }: Spectra): PlaneWave | undefined {
  const wave = solution.problem.sources.length === 1 && source ? planeWaveOf(source) : undefined;
  return wave && !isBeam(wave) ? wave : undefined;
}

export function requireWave(spectra: Spectra): PlaneWave {
  const wave = soleWave(spectra);
  if (wave) return wave;
  throw new InputError(
    'This monitor compares with a plane wave, which must be the only source. Otherwise use a "flux" monitor.',
  );
}

export function requireMedium(wave: PlaneWave, material: PlaneWave["medium"]): void {
  if (isSameMedium(material, wave.medium)) return;
  throw new InputError("This surface must lie in the material that the plane wave comes through.");
}

/** ½ |E| |H|, in W/m². */
export function intensityOf(wave: PlaneWave): number {
  return amplitudeOf(wave) ** 2 / (2 * Z0 * impedance(wave.medium));
}
