import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../base/errors.ts";
import type { Plan } from "../case/plan.ts";
import { deviceSvg } from "../report/device/picture.ts";

/** Only an .svg file is written, so that a slip cannot replace the case or its mesh. */
export function writePicture({ problem, settings }: Plan, file: string): void {
  if (!/\.svg$/i.test(file)) {
    throw new InputError("The picture is an SVG file, so its name must end in .svg.", { file });
  }
  const picture = deviceSvg(problem, settings.monitors);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, picture);
  } catch (error) {
    throw new InputError(`The picture cannot be written: ${(error as Error).message}`, { file });
  }
}
