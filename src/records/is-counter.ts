/** A counter falls only when it wraps, which one of four bits does at every 16th step. A waveform falls far more often. */
const MOST_FALLS = 0.1;

/** Whether the first values of a column count something, such as rows, packets or ticks, or never change. */
export function isCounter(values: readonly number[]): boolean {
  const changes = values
    .slice(1)
    .map((value, i) => value - values[i])
    .filter(Boolean);
  return changes.filter((change) => change < 0).length <= MOST_FALLS * changes.length;
}
