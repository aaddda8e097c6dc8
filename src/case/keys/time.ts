/** `time` and `checkpoint`. */
import * as z from "zod/mini";
import { InputError } from "../../base/errors.ts";
import { converted, count, described, positiveIn, ratioThat } from "../values.ts";

const keys = z.strictObject({
  end: described("Seconds. S-parameters need none.", z.optional(positiveIn("s"))),
  step: described(
    "auto, cfl (the paper's rule) or seconds. It is shortened to land on the end.",
    z.prefault(z.union([z.enum(["auto", "cfl"]), positiveIn("s")]), "auto"),
  ),
  scheme: described(
    "auto (the fastest), lsrk54 (the paper's), lsrk134, lsrk234, lsrk254 or lsrk354 (longer steps) or multirate (local steps).",
    z.optional(z.enum(["auto", "lsrk54", "lsrk134", "lsrk234", "lsrk254", "lsrk354", "multirate"])),
  ),
  decay: described(
    "Stop sooner, once the sources have ended and the energy is below this share of its peak.",
    z.optional(
      ratioThat((value) => value > 0 && value < 1, "between 0 and 1, such as 1e-6 or -60 dB", 10),
    ),
  ),
});

export const timeSchema = converted(keys, (time) => {
  if (time.scheme !== "multirate" || time.step === "auto") return time;
  const reason = 'The multirate scheme chooses each element\'s step itself. Leave "step" out.';
  throw new InputError(reason, { key: ["step"] });
});

export const checkpointSchema = z.strictObject({
  every: described("The steps between checkpoints.", count),
});
