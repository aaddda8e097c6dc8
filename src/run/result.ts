/** What a monitor has found, as numbers with their axes and units. Its CSV files hold the same. */
import { InputError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { isTable, parseTable } from "../output/csv.ts";
import type { Monitor, Table } from "../solver/monitor.ts";
import type { Plot } from "../solver/plot.ts";
import type { Summary } from "../solver/summary.ts";
import type { Recording } from "./recording.ts";
import { axesOf, unitOf } from "./result-units.ts";

export interface ResultTable {
  /** By their headings, all of one length. A complex quantity has two, as `S11_re` and `S11_im`. */
  columns: Record<string, Float64Array>;
  /** The columns that say where each row was taken, such as `f`, or `t`, `x`, `y` and `z`. */
  axes: string[];
  /** Of each column. A pure number has "". */
  units: Record<string, string>;
}

/** Plain data, which can be kept after the simulation and sent to a worker. */
export interface Result extends ResultTable {
  name: string;
  /** The monitor's. */
  type: string;
  /** Those of `NAME/KEY.csv` by their keys, such as the diffraction `orders`. */
  tables: Record<string, ResultTable>;
  /** Its entry in the summary's `monitors`. */
  summary?: unknown;
  plots: Plot[];
}

/** Those of the case's own monitors, by name. */
export function resultsOf(recording: Recording): Record<string, Result> {
  const summary = recording.summary();
  const results = askedFor(recording).map((monitor) => gather(recording, monitor, summary));
  return Object.fromEntries(results.map((result) => [result.name, result]));
}

export function resultOf(recording: Recording, name: string): Result {
  const monitors = askedFor(recording);
  const monitor = monitors.find((one) => one.name === name);
  if (monitor) return gather(recording, monitor, recording.summary());
  const names = monitors.map((one) => one.name);
  const cure = names.length > 0 ? suggest(String(name), names) : "The case has none.";
  throw new InputError(`No monitor is named "${name}". ${cure}`);
}

function askedFor({ monitors }: Recording): Monitor[] {
  return monitors.filter(({ settings }) => Object(settings).type);
}

function gather({ store }: Recording, monitor: Monitor, summary: Summary): Result {
  const { name } = monitor;
  const { type } = monitor.settings as { type: string };
  const plots = monitor.plots?.() ?? [];
  const tables = new Map<string, Table>();
  const replace = (file: string, data: unknown): void => {
    if (isTable(data)) tables.set(file.slice(name.length + 1, -".csv".length), data);
  };
  monitor.publish?.({ discards: true, replace }, { summary, plots });
  // Rows in time are written as they come, so the record is all that there is of them.
  const record = tables.has("") ? undefined : store.read(`${name}.csv`);
  const main = tables.get("") ?? (record ? parseTable(record) : { columns: {} });
  tables.delete("");
  return {
    name,
    type,
    ...described(main),
    tables: Object.fromEntries([...tables].map(([key, table]) => [key, described(table)])),
    ...structuredClone({ summary: summary.monitors[name], plots }),
  };
}

function described({ columns, isRaw }: Table): ResultTable {
  const names = Object.keys(columns);
  return {
    columns: Object.fromEntries(names.map((name) => [name, Float64Array.from(columns[name])])),
    axes: axesOf(names),
    units: Object.fromEntries(names.map((name) => [name, unitOf(name, isRaw)])),
  };
}
