import { Doubles, Floats, from, Ints } from '../memory';
import { load2 } from '../vectors';

/**
 * The mean size of the second difference, over `lag` samples each way, in each of `count` spans. A span's length is
 * rounded down to an even number, and one with nothing left gives NaN.
 */
export function meanBends(samples: Doubles, lag: i32, firsts: Ints, lengths: Ints, count: i32, means: Floats): void {
  for (let span = 0; span < count; span++) {
    const first = firsts[span];
    const pairs = lengths[span] >> 1;
    let sums = f64x2.splat(0);
    const end = first - lag + 2 * pairs;
    let at = first - lag;
    for (; at + 4 < end; at += 6) {
      const earlier = from(samples, at);
      const three = f64x2.add(f64x2.add(bends(earlier, lag, 0), bends(earlier, lag, 2)), bends(earlier, lag, 4));
      sums = f64x2.add(sums, three);
    }
    for (; at < end; at += 2) sums = f64x2.add(sums, bends(from(samples, at), lag, 0));
    means[span] = pairs > 0 ? f32((f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1)) / f64(pairs) / 2) : NaN;
  }
}

function bends(earlier: Doubles, lag: i32, at: i32): v128 {
  const middle = load2(from(earlier, lag), at);
  return f64x2.abs(
    f64x2.add(f64x2.sub(load2(earlier, at), middle), f64x2.sub(load2(from(earlier, 2 * lag), at), middle)),
  );
}
