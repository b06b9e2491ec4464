import { Doubles, Floats, from } from './memory';
import { clamp, largest4, lesser, load4, spread4 } from './vectors';

/**
 * The value of the given rank (from 0) among a few tens of values with no NaN. It narrows in on it by counting what
 * lies below each candidate, which takes no branch that is hard to foresee.
 */
export function ranked(values: Floats, count: i32, rank: i32): f32 {
  if (count <= 12) return rankedOfFew(values, count, rank);
  let tooLow = f32x4.splat(-Infinity);
  let found = f32x4.splat(Infinity);
  const whole = count & ~3;
  const rest = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - whole));
  for (let first = 0; first < count; first += 4) {
    const four = load4(values, first);
    for (let open = (1 << lesser(4, count - first)) - 1; ; open &= open - 1) {
      open &= i32x4.bitmask(v128.and(f32x4.gt(four, tooLow), f32x4.lt(four, found)));
      if (open == 0) break;
      const candidate = spread4(values, first + ctz(open));
      let flags = v128.and(f32x4.le(load4(values, whole), candidate), rest);
      for (let j = 0; j < whole; j += 4) flags = i32x4.add(flags, f32x4.le(load4(values, j), candidate));
      flags = i32x4.add(flags, i32x4.shuffle(flags, flags, 2, 3, 0, 1));
      const atMost = -(i32x4.extract_lane(flags, 0) + i32x4.extract_lane(flags, 1));
      if (atMost == rank + 1) return f32x4.extract_lane(candidate, 0);
      const isHigh = i32x4.splat(-i32(atMost > rank));
      found = v128.bitselect(candidate, found, isHigh);
      tooLow = v128.bitselect(tooLow, candidate, isHigh);
    }
  }
  return f32x4.extract_lane(found, 0);
}

/** `ranked` for at most twelve values, which is quicker when every one is a candidate. */
function rankedOfFew(values: Floats, count: i32, rank: i32): f32 {
  const a = load4(values, 0),
    b = load4(values, lesser(4, count)),
    c = load4(values, lesser(8, count));
  // How many more values a candidate may have below it; flags are -1.
  let roomA = i32x4.splat(rank),
    roomB = roomA,
    roomC = roomA;
  for (let i = 0; i < count; i++) {
    const value = spread4(values, i);
    roomA = i32x4.add(roomA, f32x4.lt(value, a));
    roomB = i32x4.add(roomB, f32x4.lt(value, b));
    roomC = i32x4.add(roomC, f32x4.lt(value, c));
  }
  return largest4(
    f32x4.pmax(f32x4.pmax(withRoom(a, roomA, count), withRoom(b, roomB, count - 4)), withRoom(c, roomC, count - 8)),
  );
}

/** Those of the first `count` lanes that have room, and minus infinity in the others. */
function withRoom(candidates: v128, room: v128, count: i32): v128 {
  const isKept = v128.and(i32x4.gt_s(room, i32x4.splat(-1)), i32x4.gt_s(i32x4.splat(count), i32x4(0, 1, 2, 3)));
  return v128.bitselect(candidates, f32x4.splat(-Infinity), isKept);
}

/** The median of each value and `reach` neighbours on each side. At the ends the span slides inward. */
export function movingMedians(values: Floats, count: i32, reach: i32, medians: Floats): void {
  const span = lesser(count, 2 * reach + 1);
  for (let i = 0; i < count; i++) medians[i] = ranked(from(values, clamp(i - reach, 0, count - span)), span, span >> 1);
}

/** See src/dsp/span-quantiles.ts. */
export function spanQuantiles(
  timeS: Doubles,
  values: Floats,
  points: i32,
  spans: i32,
  lengthS: f64,
  stepS: f64,
  share: f64,
  out: Floats,
): void {
  for (let span = 0, first = 0, end = 0; span < spans; span++) {
    while (first < points && timeS[first] < span * stepS) first++;
    while (end < points && timeS[end] < span * stepS + lengthS) end++;
    if (end > first) out[span] = ranked(from(values, first), end - first, i32(share * (end - first)));
  }
}
