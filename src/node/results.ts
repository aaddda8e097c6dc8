import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../base/errors.ts";
import { REPORT_FILE } from "../monitors/report/page.ts";
import { decodeCheckpoint, encodeCheckpoint } from "../solver/checkpoint.ts";
import { requireSameCase } from "../solver/fingerprint.ts";
import type { Recording } from "../solver/recording.ts";
import type { RunOptions, Simulation } from "../solver/simulation.ts";
import { type Summary, SUMMARY_FILE } from "../solver/summary.ts";
import { reading, writeAtomically, writing } from "./results/disk.ts";
import { CHECKPOINT_FILE, FolderStore } from "./results/folder-store.ts";
import { Manifest } from "./results/manifest.ts";

export interface FolderOptions extends Omit<RunOptions, "until"> {
  /** The folder for the results. It is made if need be. */
  out: string;
  /** Goes on from the folder's checkpoint, or from the start if the run never made one. */
  resume?: boolean;
  /** Replaces the results of an earlier run. Other files in the folder stay. */
  overwrite?: boolean;
  /** Steps between checkpoints. Without it, only an abort makes one. */
  checkpointEvery?: number;
  /** Told where a resumed run starts. */
  onNotice?: (message: string) => void;
}

/**
 * Runs a simulation to its end, writing its results into a folder as it goes.
 * If the signal aborts, it writes a checkpoint and then rejects with the signal's reason.
 */
export async function runToFolder(
  simulation: Simulation,
  options: FolderOptions,
): Promise<Summary> {
  const { signal, onProgress, checkpointEvery: every = Infinity } = options;
  if (every !== Infinity && !(Number.isInteger(every) && every > 0)) {
    throw new InputError(`checkpointEvery must be a whole number of steps from 1, not ${every}.`);
  }
  const { recording } = simulation;
  const store = writing(options.out, () => openFolder(recording, options));
  const checkpointPath = join(options.out, CHECKPOINT_FILE);
  const saveCheckpoint = (): void => {
    const checkpoint = recording.checkpoint({ withBytes: false });
    recording.timed(() => writeAtomically(checkpointPath, encodeCheckpoint(checkpoint)));
  };

  store.buffered = true;
  try {
    while (!simulation.finished) {
      const until = (): boolean => simulation.solution.step % every === 0;
      await simulation.run({ signal, onProgress, until });
      if (every !== Infinity || fs.existsSync(checkpointPath)) saveCheckpoint();
    }
    return recording.publish();
  } catch (error) {
    if (signal?.aborted && error === signal.reason) saveCheckpoint();
    throw error;
  } finally {
    store.buffered = false;
    store.flush();
  }
}

/** Makes the folder the recording's store. Nothing in it changes if it is refused. */
function openFolder(recording: Recording, options: FolderOptions): FolderStore {
  const { out, resume, overwrite, onNotice } = options;
  requireFolder(out);
  const manifest = new Manifest(out);
  const store = new FolderStore(manifest, recording.fingerprint);
  const checkpointPath = join(out, CHECKPOINT_FILE);

  if (resume && fs.existsSync(checkpointPath)) {
    const checkpoint = inFile(checkpointPath, () => reading(checkpointPath, decodeCheckpoint));
    inFile(checkpointPath, () => recording.resume(checkpoint, store));
    onNotice?.(`Resuming from step ${checkpoint.step}.`);
    return store;
  }

  const { fingerprint } = manifest;
  if (resume && fingerprint && !overwrite) {
    inFile(out, () => requireSameCase(fingerprint, recording.fingerprint, "This folder"));
  } else if (!overwrite) {
    requireUnused(out, manifest, recording);
  }
  if (resume) onNotice?.(`${out} has no checkpoint, so the run starts from the beginning.`);
  const written = recording.store.mark({ withBytes: true });
  for (const file of [CHECKPOINT_FILE, SUMMARY_FILE]) fs.rmSync(join(out, file), { force: true });
  store.rewind(written);
  recording.store = store;
  return store;
}

function requireFolder(path: string): void {
  if (!fs.existsSync(path)) {
    if (dirname(path) !== path) requireFolder(dirname(path));
  } else if (!fs.statSync(path).isDirectory()) {
    throw new InputError("This is a file. Name a folder for the results.", { file: path });
  }
}

function requireUnused(out: string, manifest: Manifest, { monitors }: Recording): void {
  const owned = monitors.flatMap(({ name }) => [`${name}.csv`, `${name}.pvd`, `${name}/`]);
  const names = [SUMMARY_FILE, CHECKPOINT_FILE, REPORT_FILE, ...owned, ...manifest.files];
  const found = names.find((name) => fs.existsSync(join(out, name)));
  if (found === undefined) return;
  throw new InputError(
    `This folder already holds results (${found}). Choose another with --out, ` +
      "go on with --resume, or replace them with --overwrite.",
    { file: out },
  );
}

function inFile<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || error.place.file) throw error;
    throw new InputError(error.reason, { file });
  }
}
