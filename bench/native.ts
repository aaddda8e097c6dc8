import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";

/** For programs and their inputs. */
export const WORK = `${import.meta.dirname}/../build/bench`;

/** A compiled C program: it takes the bytes of some arrays and gives back doubles. */
export type Native = (...input: ArrayBufferView[]) => Float64Array;

/** Compiles a file of native/, or gives undefined if there is no compiler or a library is missing. */
export function compileNative(name: string, flags: string[]): Native | undefined {
  mkdirSync(WORK, { recursive: true });
  const program = `${WORK}/${name}${flags.join("").replace(/\W/g, "")}`;
  const source = `${import.meta.dirname}/native/${name}.c`;
  const command = ["-O3", "-march=native", "-ffast-math", source, "-o", program, ...flags];
  if (spawnSync(process.env.CC ?? "cc", command).status !== 0) return undefined;
  return (...arrays) => {
    const input = Buffer.concat(
      arrays.map((view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength)),
    );
    const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };
    return new Float64Array(
      new Uint8Array(execFileSync(program, { input, env, maxBuffer: 2 ** 30 })).buffer,
    );
  };
}

/** A baseline counts only if it gives the same numbers. */
export function assertAgrees(
  what: string,
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
): void {
  let [gap, largest] = [0, 0];
  for (let i = 0; i < expected.length; i++) {
    gap = Math.max(gap, Math.abs(actual[i] - expected[i]));
    largest = Math.max(largest, Math.abs(expected[i]));
  }
  if (!(gap <= 1e-10 * largest)) throw new Error(`${what} is off by ${gap / largest}.`);
}
