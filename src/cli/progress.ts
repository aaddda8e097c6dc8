import cliProgress from "cli-progress";
import type { Progress } from "../solver/progress.ts";
import { duration } from "./print.ts";

type Show = (progress: Pick<Progress, "step" | "steps" | "secondsLeft">) => void;

/**
 * Runs `task`, with a bar on standard error if that is a terminal. `print` writes a line above it,
 * and `noun` is what it counts.
 */
export async function withProgressBar<T>(
  label: string,
  task: (onProgress: Show | undefined, print: (line: string) => void) => Promise<T>,
  noun = "step",
): Promise<T> {
  if (!process.stderr.isTTY) return task(undefined, console.error);
  const bar = new cliProgress.SingleBar(
    {
      format: `${label} {bar} {percentage}%  ${noun} {done}/{total}  {left}`,
      barsize: 24,
      clearOnComplete: true,
      // Otherwise it turns the terminal's wrapping off, and a kill would leave it so.
      linewrap: true,
      gracefulExit: false,
    },
    cliProgress.Presets.shades_classic,
  );
  const show: Show = ({ step, steps, secondsLeft }) => {
    const time = secondsLeft < 10 ? `${Math.ceil(secondsLeft)} s` : duration(secondsLeft);
    const payload = {
      done: Math.floor(step),
      left: Number.isFinite(secondsLeft) ? `${time} left` : "",
    };
    if (!bar.isActive) return bar.start(steps, step, payload);
    bar.setTotal(steps);
    bar.update(step, payload);
  };
  try {
    return await task(show, (line) => {
      bar.stop();
      console.error(line);
    });
  } finally {
    bar.stop();
  }
}
