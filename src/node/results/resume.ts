/** Where a run in a folder starts: from the checkpoint there, or from the beginning. */
import * as fs from "node:fs";
import { join } from "node:path";
import { ALONE, type Ranks, together, total } from "../../backend/ranks/ranks.ts";
import type { Platform } from "../../backend/runtime/platform.ts";
import { inFile } from "../../base/errors.ts";
import { loadOnDemand } from "../../case/on-demand.ts";
import type { Plan } from "../../case/plan.ts";
import { changedParts, identify } from "../../case/resume/identity.ts";
import { storedPlan } from "../../case/resume/stored-plan.ts";
import type { CaseOptions } from "../../case/schema.ts";
import { REPORT_FILE } from "../../report/page.ts";
import type { Run } from "../../run/run.ts";
import { type Checkpoint, decodeCheckpoint } from "../../solver/checkpoint.ts";
import type { Simulation } from "../../run/simulation.ts";
import { SUMMARY_FILE } from "../../solver/summary.ts";
import { nodeFiles } from "../case-file.ts";
import { PARTIAL, reading, remove, writing } from "./disk.ts";
import { CHECKPOINT_FILE, FolderStore } from "./folder-store.ts";
import { NOWHERE, shareCheckpoint } from "./follower.ts";
import { Manifest } from "./manifest.ts";

export interface Destination {
  /** The folder for the results. It is made if need be. */
  out: string;
  /** Goes on from the folder's checkpoint, or from the start if the run never made one. */
  resume?: boolean;
  /** Replaces the results of an earlier run. Other files in the folder stay. */
  overwrite?: boolean;
  /** @internal Told where a resumed run starts, and where a failed one was saved. */
  onNotice?: (message: string) => void;
  /** @internal The folder's checkpoint, if the run was set up from it. */
  saved?: SavedRun;
}

/** A folder's checkpoint, as all ranks have it. It is read when first asked for. */
export class SavedRun {
  #read?: { checkpoint?: Checkpoint };

  constructor(
    private readonly out: string,
    private readonly ranks: Ranks = ALONE,
  ) {}

  /**
   * The plan that it stores, if it is of this case. A run that is set up from that need not mesh the
   * case and estimate its step, only for the checkpoint to replace both.
   */
  async plan(options: CaseOptions, platform: Platform): Promise<Plan | undefined> {
    const { fingerprint, derived } = this.#checkpoint() ?? {};
    if (!derived) return undefined;
    const isSequel = changedParts(fingerprint!, identify(options, platform)).length === 0;
    const isAgreed = total(this.ranks, Number(isSequel)) === this.ranks.count;
    if (!isAgreed) return undefined;
    await loadOnDemand();
    return storedPlan(options, nodeFiles, derived);
  }

  /** Gives it and forgets it, since it is as large as the fields. */
  take(): Checkpoint | undefined {
    const checkpoint = this.#checkpoint();
    this.#read = undefined;
    return checkpoint;
  }

  #checkpoint(): Checkpoint | undefined {
    if (this.#read) return this.#read.checkpoint;
    const { out, ranks } = this;
    const own = together(ranks, () =>
      ranks.rank === 0 ? writing(out, () => readCheckpoint(out)) : undefined,
    );
    this.#read = { checkpoint: shareCheckpoint(ranks, own) };
    return this.#read.checkpoint;
  }
}

/** Makes the folder the recording's store, on rank 0. Nothing in it changes if it is refused. */
export function openFolder(
  simulation: Simulation,
  options: Destination,
): { folder?: FolderStore; resumed: boolean } {
  const { state: run } = simulation;
  const { ranks } = run;
  const { out, resume, saved = new SavedRun(out, ranks) } = options;
  const checkpoint = resume ? saved.take() : undefined;
  const folder = together(ranks, () => {
    if (ranks.rank > 0) return undefined;
    const manifest = new Manifest(out);
    const store = new FolderStore(manifest, run.fingerprint);
    if (!checkpoint) startAfresh(run, store, manifest, options);
    return store;
  });
  const store = folder ?? NOWHERE;
  if (checkpoint) {
    inFile(join(out, CHECKPOINT_FILE), () => simulation.resume(checkpoint, store));
    if (folder) options.onNotice?.(`Resuming from step ${simulation.progress.step}.`);
  }
  simulation.recording.store = store;
  return { folder, resumed: checkpoint !== undefined };
}

/** Clears the folder for a run that has no checkpoint to go on from. */
function startAfresh(
  run: Run,
  folder: FolderStore,
  manifest: Manifest,
  { out, resume, overwrite, onNotice }: Destination,
): void {
  const { fingerprint } = manifest;
  if (resume && fingerprint && !overwrite) {
    inFile(out, () => run.requireSame(fingerprint, "This folder"));
  } else if (!overwrite) {
    manifest.requireUnused(filesOf(run));
  }
  if (resume) onNotice?.(`${out} has no checkpoint, so the run starts from the beginning.`);
  const written = run.recording.store.mark({ withBytes: true });
  for (const file of [CHECKPOINT_FILE, SUMMARY_FILE]) remove(join(out, file));
  folder.rewind(written);
}

function readCheckpoint(out: string): Checkpoint | undefined {
  const path = join(out, CHECKPOINT_FILE);
  try {
    // A newer one is left whole under this name if the last could not be replaced.
    return reading(path + PARTIAL, decodeCheckpoint);
  } catch {
    return fs.existsSync(path) ? inFile(path, () => reading(path, decodeCheckpoint)) : undefined;
  }
}

function filesOf({ recording }: Run): string[] {
  const owned = recording.reporters.flatMap(({ name }) => [
    `${name}.csv`,
    `${name}.pvd`,
    `${name}/`,
  ]);
  return [SUMMARY_FILE, CHECKPOINT_FILE, CHECKPOINT_FILE + PARTIAL, REPORT_FILE, ...owned];
}
