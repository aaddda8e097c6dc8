import cliProgress from "cli-progress";
import type { Progress } from "../solver/simulation.ts";
import { duration } from "./print.ts";

/** Runs `task`, with a bar on standard error if that is a terminal. */
export async function withProgressBar<T>(
  label: string,
  task: (onProgress?: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return task();
  const bar = new cliProgress.SingleBar(
    {
      format: `${label} {bar} {percentage}%  step {value}/{total}  {left} left`,
      barsize: 24,
      clearOnComplete: true,
      // Otherwise it turns the terminal's wrapping off, and a kill would leave it so.
      linewrap: true,
      gracefulExit: false,
    },
    cliProgress.Presets.shades_classic,
  );
  try {
    return await task(({ step, steps, secondsLeft }) => {
      const payload = {
        left: secondsLeft < 10 ? `${Math.ceil(secondsLeft)} s` : duration(secondsLeft),
      };
      if (bar.isActive) bar.update(step, payload);
      else bar.start(steps, step, payload);
    });
  } finally {
    bar.stop();
  }
}
