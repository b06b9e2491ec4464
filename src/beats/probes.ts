/** A stretch of `lengthS` from every `everyS` of the samples: enough to find what lasts, at little cost. */
export function probesOf(samples: Float64Array, samplingHz: number, lengthS: number, everyS: number): Float64Array[] {
  const [length, step] = [Math.round(lengthS * samplingHz), Math.round(everyS * samplingHz)];
  const probes: Float64Array[] = [];
  for (let first = 0; first + length <= samples.length; first += step)
    probes.push(samples.subarray(first, first + length));
  return probes;
}
