import { Doubles, Floats, from, Ints } from '../memory';
import { greater, largest4, lesser, load4, sixteenFlags } from '../vectors';

/**
 * Lists the peaks of an envelope, and returns their number. Of two less than `spacing` values apart it keeps the
 * taller, so `positions` and `timeS` need room for `length / spacing + 2`. Blocks of `blockS` start `offsetS` before
 * the envelope. Each gets its `tallest` peak, and as its `troughs` the mean root of the lowest value of each quarter.
 */
export function envelopePeaks(
  energy: Floats,
  length: i32,
  envelopeHz: f64,
  spacing: i32,
  blockS: f64,
  offsetS: f64,
  positions: Ints,
  timeS: Doubles,
  tallest: Floats,
  troughs: Floats,
): i32 {
  const quarter = (blockS * envelopeHz) / 4;
  let count = 0;
  let last = -spacing;
  for (let part = 0, start = 1; start < length - 5; part++) {
    const end = lesser(length - 5, i32(ceil((part + 1) * quarter - offsetS * envelopeHz)));
    if (start >= end) continue;
    let lowest = f32x4.splat(Infinity);
    let highest = f32x4.splat(tallest[part >> 2]);
    // Where tops fall cannot be foreseen, so they are flagged 64 at a time, and thinned out with no branch.
    for (let first = start; first < end; first += 64) {
      const span = lesser(64, end - first);
      let flags: u64 = 0;
      let i = 0;
      for (; i + 12 < span; i += 16) {
        const values = from(energy, first + i);
        flags |=
          u64(sixteenFlags(areTops(values, 0), areTops(values, 4), areTops(values, 8), areTops(values, 12))) << i;
        const early = f32x4.pmin(load4(values, 0), load4(values, 4));
        lowest = f32x4.pmin(lowest, f32x4.pmin(early, f32x4.pmin(load4(values, 8), load4(values, 12))));
      }
      for (; i < span; i += 4) {
        flags |= u64(i32x4.bitmask(areTops(energy, first + i))) << i;
        lowest = f32x4.pmin(lowest, load4(energy, first + i));
      }
      for (flags &= ~u64(0) >> (64 - span); flags != 0; flags &= flags - 1) {
        const at = first + i32(ctz(flags));
        highest = f32x4.pmax(highest, f32x4.splat(energy[at]));
        const isNew = i32(at - last >= spacing);
        count += isNew;
        positions[count - 1] = last = select(at, last, isNew | i32(energy[at] > energy[greater(0, last)]));
      }
    }
    tallest[part >> 2] = f32x4.extract_lane(highest, 0);
    troughs[part >> 2] += sqrt(-largest4(f32x4.neg(lowest))) / 4;
    start = end;
  }
  for (let peak = 0; peak < count; peak++) {
    const at = positions[peak];
    const bend = energy[at] - energy[at - 1] + (energy[at] - energy[at + 1]);
    timeS[peak] = (f64(at) + (energy[at + 1] - energy[at - 1]) / (2 * bend)) / envelopeHz;
  }
  return count;
}

function areTops(values: Floats, at: i32): v128 {
  const around = from(values, -1);
  const own = load4(around, at + 1);
  return v128.and(f32x4.gt(own, load4(around, at + 2)), f32x4.ge(own, load4(around, at)));
}
