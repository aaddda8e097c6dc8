/** What a sweep and its worker processes say to each other. */
import type { Place } from "../../base/errors.ts";
import type { CaseOptions } from "../../case/schema.ts";
import { type Outcome, type Solve, solverInMemory } from "../../drivers/study.ts";
import { nodeFiles } from "../case-file.ts";
import { nodePlatform } from "../platform.ts";
import { solverInFolder } from "./folder.ts";

/** Where a job's runs go, and its share of the machine. */
export interface Workplace {
  out?: string;
  cores: number;
}

export type Request = (Workplace & { options: CaseOptions; label: string }) | "stop";

export type Reply =
  | { fraction: number }
  | { outcome: Outcome }
  /** Only an input error has a `place`. */
  | { reason: string; place?: Place };

export function solverAt({ out, cores }: Workplace): Solve {
  const platform = { ...nodePlatform, cores };
  return out === undefined ? solverInMemory(nodeFiles, platform) : solverInFolder(out, platform);
}
