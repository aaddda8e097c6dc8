import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { together, total } from "../backend/ranks/ranks.ts";
import { InputError } from "../base/errors.ts";
import type { Sink } from "../run/driver.ts";
import { encodeCheckpoint } from "../solver/checkpoint.ts";
import type { RunOptions, Simulation } from "../run/simulation.ts";
import type { Summary } from "../solver/summary.ts";
import { writeAtomically, writing } from "./results/disk.ts";
import { CHECKPOINT_FILE } from "./results/folder-store.ts";
import { lockFolder } from "./results/lock.ts";
import { type Destination, openFolder } from "./results/resume.ts";

export interface FolderOptions extends Destination, Omit<RunOptions, "until"> {
  /** Steps between checkpoints. Without it, an abort makes one, and so does the end of a run with spectra. */
  checkpointEvery?: number;
  /** @internal Called after each step. */
  onStep?: () => void;
}

/**
 * Runs a simulation to its end, writing its results into a folder as it goes. If the signal aborts,
 * or a result cannot be written, it writes a checkpoint and then rejects.
 */
export async function runToFolder(
  simulation: Simulation,
  options: FolderOptions,
): Promise<Summary> {
  const { out, checkpointEvery: every = Infinity } = options;
  if (every !== Infinity && !(Number.isInteger(every) && every > 0)) {
    throw new InputError(`checkpointEvery must be a whole number of steps from 1, not ${every}.`);
  }
  simulation.requireRunnable();
  const { ranks } = simulation.state;
  const unlock = together(ranks, () => (ranks.rank === 0 ? takeFolder(out) : undefined));
  try {
    return await runInFolder(simulation, options);
  } finally {
    unlock?.();
  }
}

async function runInFolder(simulation: Simulation, options: FolderOptions): Promise<Summary> {
  const { out, signal, onProgress, onRefined, onStep, checkpointEvery: every = Infinity } = options;
  const { folder, resumed } = writing(out, () => openFolder(simulation, options));
  const { ranks, isExtensible } = simulation.state;

  const saveCheckpoint = (withBytes = false): void =>
    simulation.recording.timed(() => {
      const checkpoint = simulation.recording.checkpoint({ withBytes });
      const path = join(out, CHECKPOINT_FILE);
      together(ranks, () => folder && writeAtomically(path, encodeCheckpoint(checkpoint)));
    });
  /** Collective. If rank 0 has failed to write, all save what they can and throw. */
  const requireWritten = (): void => {
    if (total(ranks, Number(folder?.failure !== undefined)) === 0) return;
    try {
      saveCheckpoint();
      options.onNotice?.(`Saved a checkpoint at step ${simulation.progress.step}.`);
    } catch {
      // The first failure is the one to report.
    }
    together(ranks, () => {
      if (folder) throw folder.failure;
    });
  };
  const sink: Sink = {
    checkpointEvery: every,
    checkpointsEnds: every !== Infinity || resumed || isExtensible,
    checkpoint: saveCheckpoint,
    afterStep() {
      requireWritten();
      onStep?.();
    },
  };

  if (folder) folder.buffered = true;
  try {
    await simulation.runInto(sink, { signal, onProgress, onRefined });
    const summary = simulation.recording.publish();
    requireWritten();
    return summary;
  } catch (error) {
    if (signal?.aborted && error === signal.reason) saveCheckpoint();
    throw error;
  } finally {
    folder?.flush();
    if (folder) folder.buffered = false;
  }
}

/** Makes a folder for results if need be, and locks it. Returns the function that gives it back. */
export function takeFolder(out: string): () => void {
  if (typeof out !== "string" || out === "") {
    throw new InputError('Give "out", the path of a folder for the results.');
  }
  requireFolder(out);
  return writing(out, () => lockFolder(out));
}

function requireFolder(path: string): void {
  if (!fs.existsSync(path)) {
    if (dirname(path) !== path) requireFolder(dirname(path));
  } else if (!fs.statSync(path).isDirectory()) {
    throw new InputError("This is a file. Name a folder for the results.", { file: path });
  }
}
