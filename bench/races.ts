/** Whole commands against openEMS's on two printed devices, each code on one thread at its quickest setting that is accurate. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CIRCUITS } from "../examples/validation/printed.ts";
import { MAXWELL_DG } from "./mpirun.ts";
import { askPython, NO_OPENEMS } from "./python.ts";
import type { Row, Settings } from "./table.ts";

interface Race {
  /** In examples/. */
  file: string;
  /** For openems_printed.py. */
  device: object;
  band: { from: number; to: number; count: number };
  /** The port, from 0, whose wave has the dip when the first is driven. */
  port: number;
  /** The dip's frequency in Hz and its |S|, by openEMS on fine cells. */
  dip: [frequency: number, depth: number];
  /** Each is the cell at the edges in mm, and the end in ns. An end is left out if a later one is not accurate. */
  openEms: [cell: number, end: number][];
  /** Each is the values of `--set`. Without an end, the run stops by itself. */
  ours: string[][];
}

/** A run is accurate if its dip is within this share of the frequency, and within this of the depth. */
const TOLERANCE = { frequency: 0.005, depth: 0.02 };

/** The best setting is run this many times more, and its least time counts. */
const REPEATS = 2;

const LEAN_NOTCH = ["mesh.box.cells=[3,3,1]", "mesh.box.grading.edges=1.45"];

/** The far field's surface shrinks to the ground, since openEMS has none. */
const LEAN_PATCH = [
  "order=1",
  "mesh.box.cells=[3,3,2]",
  "mesh.box.surfaces.3={name: around, min: [-30,-30,0], max: [30,30,0]}",
];

// prettier-ignore
const RACES: Race[] = [
  {
    file: "notch.yaml",
    device: CIRCUITS["An open stub"],
    band: { from: 0.5e9, to: 7e9, count: 1301 },
    port: 1,
    dip: [3.676e9, 0.003],
    openEms: [[0.3, 0.8], [0.25, 0.8], [0.2, 0.7], [0.2, 0.8], [0.2, 1]],
    ours: [["order=1"], [...LEAN_NOTCH, "time.end=0.52ns"], LEAN_NOTCH, ["mesh.box.cells=[5,3,1]"], []],
  },
  {
    file: "probe-patch.yaml",
    device: {
      box: [[-70, -70, -40], [70, 70, 50]],
      board: [[-30, -30], [30, 30]],
      height: 1.524,
      epsilon: 3.38,
      metal: [[[-16, -20], [16, 20]]],
      ports: [[[-6, -1], [-6, 1]]],
    },
    band: { from: 1.8e9, to: 2.8e9, count: 501 },
    port: 0,
    dip: [2.453e9, 0.063],
    openEms: [[2, 15], [1.75, 12], [1.5, 10], [1.5, 12], [1.5, 15]],
    ours: [[...LEAN_PATCH, "time.end=2.3ns"], LEAN_PATCH, ["order=1"]],
  },
];

/** One setting of one code. It gives |S| over the band, or nothing if that code is missing. */
interface Entrant {
  name: string;
  run(): number[] | undefined;
}

export async function* races({ quick }: Settings): AsyncGenerator<Row> {
  const folder = mkdtempSync(join(tmpdir(), "maxwell-dg-"));
  try {
    for (const race of quick ? RACES.slice(0, 1) : RACES) {
      const group = `examples/${race.file}, as a whole command`;
      const openEms = race.openEms.map((setting) => openEmsAt(race, ...setting));
      const ours = race.ours.map((setting) => oursAt(race, setting, folder));
      const [theirs, own] = [openEms, ours].map((entrants) => quickest(race, entrants));
      if (theirs) yield { group, name: theirs.name, value: theirs.seconds, unit: "s" };
      else console.error(NO_OPENEMS);
      const ratio: Row["ratio"] = own && theirs && [own.seconds / theirs.seconds, "× openEMS's"];
      if (own) yield { group, name: own.name, value: own.seconds, unit: "s", ratio };
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function quickest(race: Race, entrants: Entrant[]): { name: string; seconds: number } | undefined {
  const timed = (entrant: Entrant): { sizes?: number[]; seconds: number } => {
    const start = performance.now();
    return { sizes: entrant.run(), seconds: (performance.now() - start) / 1000 };
  };
  const [best] = entrants
    .map((entrant) => ({ entrant, ...timed(entrant) }))
    .filter(({ sizes }) => sizes && isAccurate(race, sizes))
    .sort((a, b) => a.seconds - b.seconds);
  if (!best) return undefined;
  const repeats = Array.from({ length: REPEATS }, () => timed(best.entrant).seconds);
  const error = (100 * frequencyError(race, best.sizes!)).toFixed(2);
  return { name: `${best.entrant.name}: ${error}%`, seconds: Math.min(best.seconds, ...repeats) };
}

function frequenciesOf({ band: { from, to, count } }: Race): number[] {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
}

/** Of the least |S|, from the parabola through three values of |S|². */
function frequencyError(race: Race, sizes: number[]): number {
  const [f, i] = [frequenciesOf(race), sizes.indexOf(Math.min(...sizes))];
  const [before, at, after] = [i - 1, i, i + 1].map((j) => sizes[j] ** 2);
  const shift = (before - after) / 2 / (before - 2 * at + after);
  return (f[i] + shift * (f[1] - f[0])) / race.dip[0] - 1;
}

function isAccurate(race: Race, sizes: number[]): boolean {
  return (
    Math.abs(frequencyError(race, sizes)) <= TOLERANCE.frequency &&
    Math.abs(Math.min(...sizes) - race.dip[1]) <= TOLERANCE.depth
  );
}

function openEmsAt(race: Race, cell: number, end: number): Entrant {
  const device = { ...race.device, end: end * 1e-9 };
  const request = { device, cell, frequencies: frequenciesOf(race) };
  return {
    name: `openEMS, cells of ${cell} mm for ${end} ns`,
    run: () =>
      askPython<{ S: number[][][] }>("openems_printed.py", request)?.[0].S[race.port].map((s) =>
        Math.hypot(...s),
      ),
  };
}

function oursAt({ file, band, port }: Race, setting: string[], out: string): Entrant {
  const monitor = {
    type: "s-parameters",
    name: "s",
    frequencies: band,
    excite: [1],
    tolerance: TOLERANCE.depth,
  };
  const sets = [...setting, `monitors=${JSON.stringify([monitor])}`].flatMap((one) => [
    "--set",
    one,
  ]);
  const [node, cli] = MAXWELL_DG;
  const command = [cli, "run", join(import.meta.dirname, "../examples", file), ...sets];
  return {
    name: `maxwell-dg, ${
      setting
        .filter((one) => !one.includes("around"))
        .join(" ")
        .replaceAll("mesh.box.", "") || "as it is"
    }`,
    run() {
      execFileSync(node, [...command, "--threads", "1", "--out", out, "--overwrite"], {
        stdio: "ignore",
      });
      const rows = readFileSync(join(out, "s.csv"), "utf8").trim().split("\n").slice(1);
      return rows.map((row) =>
        Math.hypot(
          ...row
            .split(",")
            .slice(1 + 2 * port, 3 + 2 * port)
            .map(Number),
        ),
      );
    },
  };
}
