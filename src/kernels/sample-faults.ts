import { Doubles, doubles, Floats } from './memory';
import { lesser, load2 } from './vectors';

/**
 * Fills in `seconds` values of each table of src/beats/sample-faults.ts, from the second `fromS` of the record on. It
 * looks at every `stride`th sample.
 */
export function markFaults(
  samples: Doubles,
  length: i32,
  firstSample: f64,
  samplingHz: f64,
  stride: i32,
  fromS: f64,
  seconds: i32,
  missing: Floats,
  flat: Floats,
  pinned: Floats,
  railToRail: Floats,
): void {
  const probes = doubles(i32(samplingHz / stride) + 4);
  for (let second = 0; second < seconds; second++) {
    const first = i32(ceil((fromS + second) * samplingHz) - firstSample);
    const end = lesser(length, i32(ceil((fromS + second + 1) * samplingHz) - firstSample));
    let count = 0;
    let lows = f64x2.splat(Infinity);
    let highs = f64x2.splat(-Infinity);
    for (let at = first; at < end; at += stride) {
      const value = f64x2.splat((probes[count++] = samples[at]));
      lows = f64x2.pmin(lows, value);
      highs = f64x2.pmax(highs, value);
    }
    if (count == 0) continue;
    probes[count] = NaN;
    let known = i64x2.splat(0);
    let atLow = i64x2.splat(0);
    let atHigh = i64x2.splat(0);
    for (let i = 0; i < count; i += 2) {
      const pair = load2(probes, i);
      known = i64x2.sub(known, f64x2.eq(pair, pair));
      atLow = i64x2.sub(atLow, f64x2.eq(pair, lows));
      atHigh = i64x2.sub(atHigh, f64x2.eq(pair, highs));
    }
    missing[second] = f32(count - total(known)) / f32(count);
    const low = f64x2.extract_lane(lows, 0);
    const high = f64x2.extract_lane(highs, 0);
    if (low < high) {
      pinned[second] = f32(total(atLow) + total(atHigh) - 2) / f32(count);
      railToRail[second] = (2 * f32(lesser(total(atLow), total(atHigh)) - 1)) / f32(count);
    } else {
      // A coarse converter can hide a small ECG from the probes, so flatness is checked on every sample.
      let at = first;
      while (at < end && samples[at] == low) at++;
      flat[second] = at == end ? 1 : 0;
    }
  }
}

function total(counts: v128): i32 {
  return i32(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1));
}
