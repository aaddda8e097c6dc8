/** The power that a region absorbs at each frequency, and its specific absorption rate (SAR). */
import { InputError } from "../../base/errors.ts";
import { formatVector, type Vec3, vectorAt } from "../../base/vector.ts";
import type { Selector } from "../../mesh/groups.ts";
import { encodePvd, encodeVtu } from "../../output/vtk.ts";
import type { Monitor } from "../../solver/monitor.ts";
import type { Solution } from "../../solver/solution.ts";
import { concatenate } from "../../solver/store.ts";
import { type ComplexField, StateReader } from "../fields/state-reader.ts";
import { eachVolumeNode } from "../fields/volume-nodes.ts";
import { type Analysis, Spectra, type SpectralOptions } from "../spectra/spectra.ts";
import {
  absorberWarnings,
  absorbingElements,
  dipoleWarnings,
  faceMiddlesOf,
  nodesOf,
  tissueIn,
} from "./absorber.ts";
import { lossDensityAt, type Places, sampleDensity, sampleLoss } from "./loss-density.ts";
import { lossCells, lossImage, type Region } from "./maps.ts";
import { type Peak, PeakAverages, type Tissue } from "./peak-average.ts";

interface LossOptions extends SpectralOptions {
  region?: Selector;
  fields?: boolean;
  symmetry?: Selector;
  voxel?: number;
}

/** Unless `fields` says otherwise, there are maps at up to so many frequencies. */
const MOST_MAPS = 5;

/** The transforms may take half of WebAssembly's 4 GiB. */
const MOST_BYTES = 2 ** 31;

const LABELS: Record<string, string> = {
  sar: "mean SAR",
  sarLocal: "local SAR",
  sar1g: "SAR over 1 g",
  sar10g: "SAR over 10 g",
};

/** What is found at one frequency. */
interface Absorption {
  power: number;
  /** The node of the quadrature with the greatest loss density. */
  hottest: Vec3;
  sar: Record<string, Peak>;
}

export function lossMonitor(solution: Solution, options: LossOptions): Monitor {
  const loss = new Loss(solution, options);
  return {
    ...loss.spectra.monitor(() => loss.analyse()),
    publish: (output) => loss.publish(output),
  };
}

class Loss {
  readonly spectra: Spectra;
  private readonly region: Region;
  private readonly state: StateReader;
  private readonly phasors: ReturnType<Spectra["follow"]>;
  private readonly tissue?: Tissue;
  private readonly averages?: PeakAverages;

  constructor(
    private readonly solution: Solution,
    private readonly options: LossOptions,
  ) {
    const { problem } = solution;
    const { name, frequencies } = options;
    const elements = absorbingElements(problem, options.region);
    this.region = { elements, nodes: nodesOf(problem, elements) };
    this.state = new StateReader(solution, elements);
    const most = Math.floor(
      (MOST_BYTES * solution.engine.stepper.space.part.ranks.count) / (16 * this.state.size),
    );
    if (frequencies.length > most) {
      const reason = `The field in this region is kept at each frequency, and there is memory for ${most}. Ask for fewer, or for a smaller "region".`;
      throw new InputError(reason, { key: ["frequencies"] });
    }
    // The latest terms would take many times the memory of the region's elements.
    this.spectra = new Spectra(solution, options, { mayContinue: false });
    this.phasors = this.spectra.follow(this.state, this.state.size);
    this.tissue = tissueIn(problem, elements, frequencies);
    this.averages = this.tissue && new PeakAverages(solution, this.tissue, options);
    const idle = (["voxel", "symmetry"] as const).find((key) => options[key] !== undefined);
    if (idle && !this.tissue)
      throw new InputError('It is for the SAR, but no material in the region has a "density".', {
        key: [idle],
      });
    this.spectra.warn(
      ...absorberWarnings(problem, elements, name, frequencies),
      ...dipoleWarnings(problem, elements, name),
      ...(this.averages?.warnings ?? []),
    );
  }

  analyse(): Analysis {
    const { spectra, tissue } = this;
    const { frequencies } = spectra;
    const rows = frequencies.map((_, i) =>
      this.withField(i, (field) => this.absorption(field, frequencies[i])),
    );
    const power = rows.map((row) => row.power);
    const names = Object.keys(rows[0].sar);
    const sar = Object.fromEntries(
      names.map((name) => [name, rows.map((row) => row.sar[name].value)]),
    );
    const [watts, perMass] = [spectra.unit("W", 2), spectra.unit("W/kg", 2)];
    const largest = (values: number[]): number => {
      const among = spectra.driven.length > 0 ? spectra.driven : [0];
      return among.reduce((best, i) => (values[i] > values[best] ? i : best));
    };
    const peaks = names.map((name) => {
      const i = largest(sar[name]);
      const { value, at } = rows[i].sar[name];
      return [`peakS${name.slice(1)}`, { value, frequency: frequencies[i], ...(at && { at }) }];
    });
    return {
      columns: { f: frequencies, power, ...sar },
      units: Object.fromEntries(names.map((name) => [name, perMass])),
      results: {
        peakPower: spectra.peak(power),
        ...(tissue && { mass: tissue.mass, voxel: this.averages!.voxel }),
        ...Object.fromEntries(peaks),
      },
      headlines: [
        spectra.headline("absorbed power", power, watts),
        ...names.map((name) => spectra.headline(LABELS[name], sar[name], perMass)),
      ],
      observables: [
        spectra.observable("absorbed power", power, watts),
        ...(this.averages?.columns ?? []).map((name) =>
          spectra.observable(LABELS[name], sar[name], perMass),
        ),
      ],
      plots: [
        ...spectra.plot("absorbed power", { label: "power", unit: watts }, { power }),
        ...(tissue
          ? spectra.plot(
              "SAR",
              { label: "SAR", unit: perMass },
              Object.fromEntries(names.map((name) => [LABELS[name], sar[name]])),
            )
          : []),
        this.image(largest(power), rows[largest(power)].hottest),
      ],
      warnings: names
        .flatMap((name) =>
          this.cubeWarnings(
            name,
            spectra.driven.map((i) => rows[i].sar[name]),
          ),
        )
        .slice(0, 1),
    };
  }

  /** A map's file is named by its row of the table, from 0. */
  publish(output: Parameters<Required<Monitor>["publish"]>[0]): void {
    const { name, fields, frequencies } = this.options;
    if (fields === false) return;
    const last = frequencies.length - 1;
    const length = Math.min(frequencies.length, fields ? Infinity : MOST_MAPS);
    const frames = Array.from({ length }, (_, i) => {
      const row = i && Math.round((i * last) / (length - 1));
      const file = `${name}/${String(row).padStart(`${last}`.length, "0")}.vtu`;
      const cells = this.withField(row, (field) =>
        lossCells(this.solution.problem, this.region, field, frequencies[row]),
      );
      if (!output.discards) output.replace(file, concatenate(encodeVtu(cells)));
      return { file, time: frequencies[row] };
    });
    output.replace(`${name}.pvd`, encodePvd(frames));
  }

  private withField<T>(row: number, action: (field: ComplexField) => T): T {
    return this.state.withField(this.phasors(row), action);
  }

  private absorption(field: ComplexField, frequency: number): Absorption {
    const { problem } = this.solution;
    const { tissue, averages, region } = this;
    const loss = lossDensityAt(problem, frequency);
    const spots = averages?.hotSpots() ?? [];
    let [power, inTissue, most] = [0, 0, -1];
    let hottest: Vec3 = [0, 0, 0];
    let sarLocal: Peak = { value: 0 };
    eachVolumeNode(problem, field, region.elements, (node) => {
      const { element, point, weight } = node;
      const value = loss(element, point, node, 0);
      power += weight * value;
      if (value > most) [most, hottest] = [value, point];
      const density = problem.densityAt?.(element, point);
      if (!density) return;
      inTissue += weight * value;
      if (value / density > sarLocal.value) sarLocal = { value: value / density, at: point };
      for (const hot of spots) hot.add(point, weight * value, weight * density);
    });
    if (!tissue || !averages) return { power, hottest, sar: {} };

    // All that is sampled counts towards the local peak, which therefore exceeds every average.
    const lossAt = (places: Places): Float64Array => {
      const values = sampleLoss(field, loss, places);
      sampleDensity(problem, places).forEach((density, i) => {
        if (values[i] / density > sarLocal.value)
          sarLocal = { value: values[i] / density, at: vectorAt(places.points, i) };
      });
      return values;
    };
    // That peak is often on a surface. At the corners, an element's field is least accurate.
    lossAt(faceMiddlesOf(problem, tissue.elements));
    const peaks = inTissue > 0 ? averages.find(spots, lossAt) : spots.map(() => ({ value: 0 }));
    const sar = {
      sar: { value: inTissue / tissue.mass },
      sarLocal,
      ...Object.fromEntries(averages.columns.map((name, i) => [name, peaks[i]])),
    };
    return { power, hottest, sar };
  }

  private image(row: number, through: Vec3): Analysis["plots"][number] {
    const { solution, spectra } = this;
    const frequency = spectra.frequencies[row];
    const title = `${this.options.name}: loss density at ${spectra.format(frequency)}`;
    const colour = { label: "loss density", unit: spectra.unit("W/m³", 2) };
    const loss = lossDensityAt(solution.problem, frequency);
    return this.withField(row, (field) =>
      lossImage(solution, this.region, through, title, colour, (places) =>
        sampleLoss(field, loss, places),
      ),
    );
  }

  private cubeWarnings(column: string, peaks: Peak[]): string[] {
    const subject = `The ${LABELS[column]} of "${this.options.name}"`;
    if (peaks.some(({ value }) => Number.isNaN(value)))
      return [
        `${subject} is missing, since the tissue is too thin for a cube to hold that mass. Add the tissue round it to the "region".`,
      ];
    const at = peaks.find(({ isAtWall }) => isAtWall)?.at;
    if (!at) return [];
    return [
      `${subject} peaks at the mesh's side, near ${formatVector(at)} m, where its cube takes the tissue to end. ` +
        'If that side is a plane of symmetry, list it in "symmetry", with the others.',
    ];
  }
}
