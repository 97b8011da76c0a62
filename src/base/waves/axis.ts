import { scaleLinear } from 'd3-scale';

/** Picks about `count` axis ticks between `from` and `to`. They fall on round times, counted from `zero`. */
export function timeTicks(from: number, to: number, count: number, zero = 0): { t: number; label: string }[] {
  const ticks = scaleLinear([from - zero, to - zero], [0, 1]).ticks(count);
  const inSeconds = to - from >= 1000 || Math.abs(to - zero) >= 10_000;
  const label = (ms: number) => (inSeconds ? `${Number((ms / 1000).toFixed(6))} s` : `${ms} ms`);
  return ticks.map((ms) => ({ t: ms + zero, label: label(ms).replace('-', '−') }));
}
