import { Doubles } from '../memory';
import { load2, store2 } from '../vectors';

/** The amplitude of a tone of so many `cycles` a sample, by Goertzel's recurrence. NaN if the samples hold a gap. */
export function toneAmplitude(samples: Doubles, length: i32, cycles: f64): f64 {
  const twiceCosine = 2 * Math.cos(2 * Math.PI * cycles);
  let last = 0.0;
  let beforeLast = 0.0;
  for (let i = 0; i < length; i++) {
    const next = samples[i] - samples[0] - beforeLast + twiceCosine * last;
    beforeLast = last;
    last = next;
  }
  const power = last * last + beforeLast * beforeLast - twiceCosine * last * beforeLast;
  return (2 * sqrt(power)) / length;
}

/** Writes the samples less one tone to `out`, which is another array. The notch starts afresh after each gap. */
export function notch(samples: Doubles, length: i32, samplingHz: f64, toneHz: f64, widthHz: f64, out: Doubles): void {
  const twiceCosine = 2 * Math.cos((2 * Math.PI * toneHz) / samplingHz);
  const radius = Math.exp((-Math.PI * widthHz) / samplingHz);
  const a1 = radius * twiceCosine;
  const a2 = radius * radius;
  const gain = (1 - a1 + a2) / (2 - twiceCosine);
  // Both sides of the filter are multiplied by 1 + a1 z + a2 z², so that even and odd samples each feed back on
  // themselves and share a vector.
  const b0 = f64x2.splat(gain),
    b1 = f64x2.splat(gain * a1),
    b2 = f64x2.splat(gain * a2);
  const c1 = f64x2.splat(a1 * a1 - 2 * a2),
    c2 = f64x2.splat(a2 * a2);
  const turn = f64x2.splat(twiceCosine);
  const zero = f64x2.splat(0);
  for (let i = 0; i < length;) {
    const offset = f64x2.splat(samples[i]);
    let x1 = zero,
      w1 = zero,
      y1 = zero,
      y2 = zero;
    for (; i < length; i += 2) {
      const x = f64x2.sub(load2(samples, i), offset);
      const w = f64x2.sub(f64x2.add(x, x1), f64x2.mul(turn, f64x2.shuffle(x1, x, 1, 2)));
      const fed = f64x2.add(f64x2.add(f64x2.mul(b0, w), f64x2.mul(b2, w1)), f64x2.mul(b1, f64x2.shuffle(w1, w, 1, 2)));
      const y = f64x2.add(f64x2.sub(fed, f64x2.mul(c2, y2)), f64x2.mul(c1, y1));
      store2(out, i, f64x2.add(y, offset));
      if (v128.any_true(f64x2.ne(x, x))) break;
      x1 = x;
      w1 = w;
      y2 = y1;
      y1 = y;
    }
    // The filter stopped at a pair with a gap, of which only the first can be a sample, and that one is right.
    if (i < length && !isNaN(samples[i])) i++;
    for (; i < length && isNaN(samples[i]); i++) out[i] = NaN;
  }
}
