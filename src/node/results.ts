import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { together } from "../backend/ranks/ranks.ts";
import { inFile, InputError } from "../base/errors.ts";
import { REPORT_FILE } from "../monitors/report/page.ts";
import { type Checkpoint, decodeCheckpoint, encodeCheckpoint } from "../solver/checkpoint.ts";
import { requireSameCase } from "../solver/fingerprint.ts";
import type { Recording } from "../solver/recording.ts";
import type { RunOptions, Simulation } from "../solver/simulation.ts";
import { type Summary, SUMMARY_FILE } from "../solver/summary.ts";
import { reading, writeAtomically, writing } from "./results/disk.ts";
import { CHECKPOINT_FILE, FolderStore } from "./results/folder-store.ts";
import { NOWHERE, shareCheckpoint } from "./results/follower.ts";
import { JobStore } from "./results/job-store.ts";
import { lockFolder } from "./results/lock.ts";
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
  /** @internal Told where a resumed run starts. */
  onNotice?: (message: string) => void;
  /** @internal Called after each step. */
  onStep?: () => void;
}

/**
 * Runs a simulation to its end, writing its results into a folder as it goes.
 * If the signal aborts, it writes a checkpoint and then rejects with the signal's reason.
 */
export async function runToFolder(
  simulation: Simulation,
  options: FolderOptions,
): Promise<Summary> {
  const { out, checkpointEvery: every = Infinity } = options;
  if (every !== Infinity && !(Number.isInteger(every) && every > 0)) {
    throw new InputError(`checkpointEvery must be a whole number of steps from 1, not ${every}.`);
  }
  if (typeof out !== "string" || out === "") {
    throw new InputError('Give "out", the path of a folder for the results.');
  }
  simulation.requireRunnable();
  const { ranks } = simulation.recording;
  const unlock = together(ranks, () => {
    if (ranks.rank > 0) return undefined;
    requireFolder(out);
    return writing(out, () => lockFolder(out));
  });
  try {
    return await runInFolder(simulation, options);
  } finally {
    unlock?.();
  }
}

async function runInFolder(simulation: Simulation, options: FolderOptions): Promise<Summary> {
  const { signal, onProgress, onStep, checkpointEvery: every = Infinity } = options;
  const { recording } = simulation;
  const { folder, store, resumed } = writing(options.out, () => openFolder(recording, options));
  const checkpointPath = join(options.out, CHECKPOINT_FILE);
  const saveCheckpoint = (): void =>
    recording.timed(() => {
      const checkpoint = recording.checkpoint({ withBytes: false });
      store.settle(() => folder && writeAtomically(checkpointPath, encodeCheckpoint(checkpoint)));
    });
  const until = (): boolean => {
    store.settle();
    onStep?.();
    return simulation.solution.step % every === 0;
  };

  if (folder) folder.buffered = true;
  try {
    while (!simulation.finished) {
      await simulation.run({ signal, onProgress, until });
      if (every !== Infinity || resumed) saveCheckpoint();
    }
    const summary = recording.publish();
    store.settle();
    return summary;
  } catch (error) {
    if (signal?.aborted && error === signal.reason) saveCheckpoint();
    throw error;
  } finally {
    if (folder) folder.buffered = false;
    folder?.flush();
  }
}

/** Makes the folder the recording's store, on rank 0. Nothing in it changes if it is refused. */
function openFolder(
  recording: Recording,
  options: FolderOptions,
): { folder?: FolderStore; store: JobStore; resumed: boolean } {
  const { ranks } = recording;
  const found = together(ranks, () => (ranks.rank === 0 ? enter(recording, options) : undefined));
  const checkpoint = shareCheckpoint(ranks, found?.checkpoint);
  const store = new JobStore(found?.folder ?? NOWHERE, ranks);
  if (checkpoint) {
    inFile(join(options.out, CHECKPOINT_FILE), () => recording.resume(checkpoint, store));
    if (found) options.onNotice?.(`Resuming from step ${checkpoint.step}.`);
  }
  recording.store = store;
  return { folder: found?.folder, store, resumed: checkpoint !== undefined };
}

/** Reads the checkpoint that the run is to resume from, or else clears the folder for a new run. */
function enter(
  recording: Recording,
  { out, resume, overwrite, onNotice }: FolderOptions,
): { folder: FolderStore; checkpoint?: Checkpoint } {
  const manifest = new Manifest(out);
  const folder = new FolderStore(manifest, recording.fingerprint);
  const path = join(out, CHECKPOINT_FILE);
  if (resume && fs.existsSync(path)) {
    return { folder, checkpoint: inFile(path, () => reading(path, decodeCheckpoint)) };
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
  folder.rewind(written);
  return { folder };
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
