/** The time from each event, such as a beat or a breath, to the one that comes so many `events` later. */
export function spansS(timeS: Float64Array, events = 1): Float64Array {
  return timeS.subarray(events).map((atS, i) => atS - timeS[i]);
}
