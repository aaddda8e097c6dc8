/** The order of a run: meshes, then excitations, then steps. */
import type { Run } from "./run.ts";

/** What a run into a folder does between its steps. A run in memory has none. */
export interface Sink {
  /** Steps between checkpoints, or Infinity. */
  readonly checkpointEvery: number;
  /** Whether the end of each excitation gets a checkpoint too. */
  readonly checkpointsEnds: boolean;
  /** Throws if a result could not be written. */
  afterStep(): void;
  /** `withBytes` puts the records into it, so that it does not depend on the folder's files. */
  checkpoint(withBytes?: boolean): void;
}

/**
 * What the driver yields: a promise that the caller must await, or else nothing, after each step.
 * There the caller may read the run, save it, or stop. Where it stands is all in the `Run`, so a
 * new driver goes on from there.
 */
export type Turn = Promise<void> | undefined;

export function* drive(
  run: Run,
  onRefined: (notice: string) => void,
  sink?: Sink,
): Generator<Turn> {
  while (!run.finished) {
    if (run.refinement) yield* refine(run, onRefined, sink);
    const { cursor } = run;

    for (let next = cursor.excitation + 1; next <= cursor.excitations; next++) {
      yield* step(run);
      while (!cursor.hasEnded) {
        yield between(run, sink, sink && cursor.step % sink.checkpointEvery === 0);
        yield* step(run);
      }
      // So an excitation's end is saved as step 0 of the next.
      if (next < cursor.excitations) run.exciteNext();
      else run.recording.judge();
      yield between(run, sink, sink?.checkpointsEnds);
    }
  }
}

/** Advances the fields, and lets the monitors observe them. It waits only where the solver must. */
function* step(run: Run): Generator<Turn> {
  const { solver, cursor, recording } = run;
  run.midStep = true;
  recording.begin();
  const start = performance.now();
  const pending = solver.advance();
  if (pending) yield pending;
  recording.seconds.stepping += (performance.now() - start) / 1000;
  recording.observe();
  cursor.countStep((performance.now() - start) / 1000);
}

function between(run: Run, sink?: Sink, isCheckpointDue?: boolean): undefined {
  run.midStep = false;
  sink?.afterStep();
  if (isCheckpointDue) sink?.checkpoint();
}

/** Starts again on a finer mesh. If that cannot be set up, the results on this one stay. */
function* refine(run: Run, onRefined: (notice: string) => void, sink?: Sink): Generator<Turn> {
  const { notice } = run.refinement!;
  const { store } = run.recording;
  if (sink) run.recording.publish();
  yield run.refine();
  // The old records stay until the checkpoint that refers to them has been replaced.
  sink?.checkpoint(true);
  onRefined(notice);
  run.recording.moveTo(store);
}
