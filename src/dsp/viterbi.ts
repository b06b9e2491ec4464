/**
 * Viterbi's algorithm, for up to 256 states on a line. `logits` holds one for each state of each frame. From one frame to the
 * next, a path pays for each step along the line, or once for a jump of any size. Returns the state of each frame.
 */
export function likeliestPath(
  logits: Float32Array,
  states: number,
  costs: Record<'step' | 'jump', number>,
): Uint8Array {
  const frames = logits.length / states;
  const origins = new Uint8Array(logits.length);
  const scores = new Float64Array(states);
  let best = 0;
  for (let row = 0; row < logits.length; row += states) {
    const afterJump = scores[best] - costs.jump;
    for (let state = 0; state < states; state++) {
      origins[row + state] = scores[state] >= afterJump ? state : best;
      scores[state] = Math.max(scores[state], afterJump);
    }
    // A sweep up the line and one down it try every number of steps.
    for (let step = 1; step >= -1; step -= 2) {
      for (let state = step > 0 ? 1 : states - 2; state >= 0 && state < states; state += step) {
        if (scores[state - step] - costs.step <= scores[state]) continue;
        scores[state] = scores[state - step] - costs.step;
        origins[row + state] = origins[row + state - step];
      }
    }
    best = 0;
    for (let state = 0; state < states; state++) {
      scores[state] += logits[row + state];
      if (scores[state] > scores[best]) best = state;
    }
  }
  const path = new Uint8Array(frames);
  for (let frame = frames - 1; frame >= 0; best = origins[frame-- * states + best]) path[frame] = best;
  return path;
}
