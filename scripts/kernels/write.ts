import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

export function writeGenerated(path: string, source: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `// Made by the build.\n${source}`);
}
