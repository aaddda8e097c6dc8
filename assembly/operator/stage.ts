import { takeMoments } from "../edges/moments";
import { update } from "../generated/by-order";
import { applyInverseMass } from "../mass/weighted";
import { WIDTH } from "../pack";
import { curlScratch, discreteCurls } from "./curl";
import { fetchAhead } from "./lookahead";
import { StageJob } from "./update";

export function stage(job: StageJob, first: i32, last: i32, scratch: usize): void {
  const space = job.space;
  const curls = scratch + curlScratch(space) * space.batch;
  // V8 swaps in optimised code only at a call, so this loop holds nothing but calls.
  for (let slot = first; slot < last;) {
    const end = min(slot - (slot % WIDTH) + space.batch * WIDTH, last);
    fetchAhead(space, slot, end, job.input, job.output);
    discreteCurls(space, job.input, slot, end, curls, scratch);
    if (space.edgeElements) takeMoments(space, slot, end, curls);
    if (changetype<usize>(space.quadrature)) applyInverseMass(space, slot, end, curls, scratch);
    update(job, slot, end, curls, scratch);
    slot = end;
  }
}
