/** Cross-sections, from a surface round the scatterer. */
import { atKey } from "../../base/errors.ts";
import { scale, vectorAt } from "../../base/vector.ts";
import type { Selector } from "../../mesh/groups.ts";
import { freeEdges } from "../../mesh/sides.ts";
import { isDispersive } from "../../physics/material.ts";
import { liesIn } from "../../physics/waves/find-walls.ts";
import type { Monitor } from "../../solver/monitor.ts";
import type { Solution } from "../../solver/solution.ts";
import { balanceWarnings, isLossless, leakWarnings, NUMERICAL_LOSS } from "./balance.ts";
import { Exterior } from "./exterior.ts";
import { spaceOutside } from "./far-space.ts";
import { obstacleWarnings } from "./obstacles.ts";
import { facesOf, outwards } from "./orient.ts";
import { intensityOf, requireMedium, requireWave } from "./power.ts";
import { radiate, surroundings } from "./radiation.ts";
import { Spectra, type SpectralOptions } from "./spectra.ts";
import { SurfaceFields } from "./surface.ts";

interface ScatteringOptions extends SpectralOptions {
  surface: Selector;
}

export function crossSectionMonitor(solution: Solution, options: ScatteringOptions): Monitor {
  const { problem } = solution;
  const spectra = new Spectra(solution, options);
  const wave = requireWave(spectra);
  const { surface, space } = atKey(["surface"], () => {
    const faces = facesOf(problem, options.surface);
    const oriented = outwards(problem, faces);
    if (!wave.stack) requireMedium(wave, surroundings(problem, oriented));
    spectra.warn(...leakWarnings(options.name, problem, faces));
    const surface = new SurfaceFields(spectra, oriented);
    const ground = wave.stack?.ground;
    const isWhole = freeEdges(problem.mesh, faces).every(
      (edge) =>
        ground &&
        liesIn(
          problem,
          ground,
          edge.map((end) => vectorAt(problem.mesh.vertices, end)),
        ),
    );
    if (!isWhole) return { surface };
    const exterior = new Exterior(problem, oriented, wave);
    const space = spaceOutside(exterior);
    spectra.warn(
      ...obstacleWarnings(exterior, space, `the radar cross-section of "${options.name}"`),
    );
    return { surface, space };
  });
  const intensity = intensityOf(wave);

  return spectra.monitor(() => {
    const [scattering, absorption, rcs]: number[][] = [[], [], []];
    spectra.frequencies.forEach((frequency, i) => {
      const { total, background, scattered } = surface.split(i, wave);
      scattering.push(surface.power(scattered) / intensity);
      // What the layers would absorb without the body does not count.
      absorption.push(
        ((wave.stack ? surface.power(background) : 0) - surface.power(total)) / intensity,
      );
      if (!space) return;
      const echo = radiate(surface.nodes, scattered, frequency, space)(scale(wave.direction, -1));
      rcs.push((4 * Math.PI * echo.intensity) / intensity);
    });
    const extinction = scattering.map((value, i) => value + absorption[i]);
    const sections = { scattering, absorption, extinction, ...(space && { rcs }) };
    const named = Object.entries(sections).map(
      ([key, values]) => [`${key === "rcs" ? "radar" : key} cross-section`, values] as const,
    );
    const largest = Math.max(...spectra.driven.map((index) => scattering[index]));
    // A body may shade layers that absorb, and so have a negative absorption.
    const mayShade = wave.stack?.ground?.load || wave.stack?.materials.some(isDispersive);
    const warnings = balanceWarnings(
      spectra,
      absorption.map((area) => (mayShade ? Math.max(area, 0) : area) / largest),
      {
        whole: "the largest scattered power",
        mustVanish: isLossless(problem),
        tolerance: NUMERICAL_LOSS,
      },
    );
    return {
      warnings,
      columns: { f: spectra.frequencies, ...sections },
      results: spectra.peaks(sections),
      headlines: named.map(([label, values]) => spectra.headline(label, values, "m²")),
      observables: named.map(([label, values]) => ({
        ...spectra.observable(label, values, "m²"),
        // A lossless body's absorption tends to 0.
        ...(values === absorption && { scale: Math.abs(spectra.peak(extinction).value) }),
      })),
      plots: spectra.plot("cross-sections", { label: "cross-section", unit: "m²" }, sections),
    };
  });
}
