/** `time` and `checkpoint`. */
import * as z from "zod/mini";
import { count, described, positive } from "../values.ts";

export const timeSchema = z.strictObject({
  end: described("Seconds.", positive),
  step: described(
    "auto, cfl (the paper's rule) or seconds. It is shortened to land on the end.",
    z.prefault(z.union([z.enum(["auto", "cfl"]), positive]), "auto"),
  ),
});

export const checkpointSchema = z.strictObject({
  every: described("The steps between checkpoints.", count),
});
