/** The Fourier transforms of the fields at a point and on a plane. */
import { atKey, InputError } from "../../base/errors.ts";
import { formatVector, type Vec3, vectorAt } from "../../base/vector.ts";
import { Z0 } from "../../physics/constants.ts";
import type { Monitor } from "../../solver/monitor.ts";
import { boundsInMetres, locateInside } from "../../solver/sites.ts";
import { type Sites, type Solution, VALUES_PER_SAMPLE } from "../../solver/solution.ts";
import {
  columnNames,
  columnsAt,
  type Content,
  samplingsOf,
  quantitiesOf,
} from "../../output/columns.ts";
import { outlinesOn } from "../../report/device/outlines.ts";
import { imageOf, locateSome, planeGrid, type PlaneOptions, pointsOf } from "../../output/grid.ts";
import { restoreCurls, restorePhase } from "./oblique.ts";
import { type SpectralOptions, Spectra } from "./spectra.ts";

/** A plane is drawn at up to so many of its frequencies. */
const MOST_IMAGES = 6;

/** The complex values of a plane's file, which is put together in memory. */
const MOST_VALUES = 4e6;

/** What turns a sample's E and H into V/m. Its curls are left out. */
const SCALES = [1, Z0, 0, 0].flatMap((scale) => [scale, scale, scale]);

export function spectrumMonitor(
  solution: Solution,
  options: SpectralOptions & Content & { at: Vec3 },
): Monitor {
  const sites = atKey(["at"], () => locateInside(solution, options.at));
  const spectra = new Spectra(solution, options);
  const read = followFields(spectra, sites, options.at, options);
  return spectra.monitor(() => {
    const columns = read();
    const plots = quantitiesOf(options).flatMap(({ name, label, unit }) => {
      const sizes = columnNames(options)
        .filter((column) => column.startsWith(name))
        .map((column) => [column, magnitude(columns, [column])]);
      const y = { label: `|${label}|`, unit: spectra.unit(unit) };
      return spectra.plot(
        `${y.label} at ${formatVector(options.at)} m`,
        y,
        Object.fromEntries(sizes),
      );
    });
    const [E, H] = ["E", "H"].map((name) => magnitude(columns, componentsOf(name)));
    return {
      columns: { f: spectra.frequencies, ...columns },
      results: { peakE: spectra.peak(E), peakH: spectra.peak(H) },
      headlines: [
        spectra.headline("|E|", E, spectra.unit("V/m")),
        spectra.headline("|H|", H, spectra.unit("A/m")),
      ],
      observables: [spectra.observable("|E|", E, spectra.unit("V/m"))],
      plots,
    };
  });
}

export function spectrumPlaneMonitor(
  solution: Solution,
  options: SpectralOptions & Content & PlaneOptions,
): Monitor {
  const grid = planeGrid(boundsInMetres(solution.problem), options);
  const points = pointsOf(grid);
  const count = points.length / 3;
  const most = Math.floor(MOST_VALUES / columnNames(options).length);
  if (count * options.frequencies.length > most) {
    throw new InputError(
      `Its points times its frequencies may come to at most ${most}. Use fewer of either.`,
    );
  }
  const spectra = new Spectra(solution, options);
  const read = followFields(spectra, locateSome(solution, points, "plane"), points, options);
  const { frequencies } = spectra;
  return spectra.monitor(() => {
    const columns = read();
    const f = columns.Ex_re.map((_, row) => frequencies[Math.floor(row / count)]);
    const [x, y, z] = [0, 1, 2].map((axis) => f.map((_, row) => points[3 * (row % count) + axis]));
    const sizes = Float64Array.from(magnitude(columns, componentsOf("E")));
    const colour = { label: "|E|", unit: spectra.unit("V/m") };
    const plots = frequencies.flatMap((frequency, i) => {
      if (i % Math.ceil(frequencies.length / MOST_IMAGES) !== 0) return [];
      const title = `${options.name} at ${spectra.format(frequency)}: |E|`;
      const image = imageOf(grid, title, colour, sizes.subarray(i * count, (i + 1) * count));
      return [{ ...image, outlines: outlinesOn(solution.problem, grid) }];
    });
    return { columns: { f, x, y, z, ...columns }, plots };
  });
}

/** Gives the columns `Ex_re`, `Ex_im`, …, with a row for each frequency and, within it, each site. */
function followFields(
  spectra: Spectra,
  sites: Sites,
  coordinates: ArrayLike<number>,
  content: Content,
): () => Record<string, number[]> {
  const count = sites.elements.length;
  const samplings = samplingsOf(content).map((postprocess) =>
    spectra.follow(
      spectra.solution.probe(sites, { postprocess }),
      VALUES_PER_SAMPLE * count,
      SCALES,
    ),
  );
  const a = spectra.solution.problem.slowness;
  const points = Array.from({ length: a ? count : 0 }, (_, site) => vectorAt(coordinates, site));
  const names = columnNames(content).flatMap((name) => [`${name}_re`, `${name}_im`]);
  return () => {
    const columns = names.map((): number[] => []);
    for (const [index, frequency] of spectra.frequencies.entries()) {
      const phasors = samplings.map((sampling) => {
        const samples = sampling(index);
        if (!a) return samples;
        restoreCurls(samples, frequency, a);
        restorePhase(samples, points, frequency, a);
        return samples;
      });
      [phasors.map(({ re }) => re), phasors.map(({ im }) => im)].forEach((samples, part) => {
        for (let site = 0; site < count; site++) {
          columnsAt(site, samples, content).forEach((value, i) =>
            columns[2 * i + part].push(value),
          );
        }
      });
    }
    return Object.fromEntries(names.map((name, i) => [name, columns[i]]));
  };
}

function componentsOf(name: string): string[] {
  return [..."xyz"].map((axis) => name + axis);
}

/** The length, in each row, of the complex vector with these components. */
function magnitude(columns: Record<string, number[]>, names: string[]): number[] {
  const parts = names.flatMap((name) => [columns[`${name}_re`], columns[`${name}_im`]]);
  return parts[0].map((_, row) => Math.hypot(...parts.map((part) => part[row])));
}
