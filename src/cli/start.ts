#!/usr/bin/env node
/** The entry of the built command. main.ts and all that it imports are in command.cjs, beside it. */
import { fileURLToPath } from "node:url";
import { runCached } from "./code-cache.ts";

runCached(fileURLToPath(new URL("command.cjs", import.meta.url)));
