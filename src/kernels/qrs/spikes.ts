import { Doubles } from '../memory';

/**
 * Replaces each spike by a straight line, in place, and returns how many there were. A spike reaches `half` samples
 * each way, and stands out by more than `height`, and by more than `isolation` times the changes on its flanks.
 */
export function bridgeSpikes(samples: Doubles, length: i32, half: i32, height: f64, isolation: f64): i32 {
  let count = 0;
  for (let i = 2 * half; i < length - 2 * half; i++) {
    const before = samples[i - half];
    const after = samples[i + half];
    const rise = abs(samples[i] - (before + after) * 0.5);
    if (!(rise > height) || (samples[i] - before) * (samples[i] - after) <= 0) continue;
    const flank = max(abs(before - samples[i - 2 * half]), abs(after - samples[i + 2 * half]));
    if (!(rise > isolation * flank && rise > abs(after - before))) continue;
    for (let j = 1; j < 2 * half; j++) samples[i - half + j] = before + ((after - before) * j) / (2 * half);
    count++;
  }
  return count;
}
