// Statistics, and figures as text. Times are in milliseconds and sizes in bytes throughout.

/**
 * By nearest rank.
 * @param {number[]} values
 * @param {number} percent
 */
export function percentile(values, percent) {
  if (values.length === 0) throw new Error("nothing was measured");
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];
}

/** @param {number[]} values */
export const median = (values) => percentile(values, 50);

/**
 * How many more runs to take the median of: an odd number, or none after a slow first run.
 * @param {number} firstTime
 * @param {number} most Odd.
 */
export const repeatsAfter = (firstTime, most) =>
  firstTime > 1200 ? 0 : Math.min(most, 3 + 2 * Math.floor(150 / firstTime));

/** @param {number} value */
const rounded = (value) => (value >= 100 ? Math.round(value).toLocaleString("en") : String(Number(value.toPrecision(3))));

/** @param {number} time */
export const duration = (time) => (time < 1000 ? `${rounded(time)} ms` : `${rounded(time / 1000)} s`);

/** @param {number} size */
export const bytes = (size) => (size < 1e6 ? `${rounded(size / 1e3)} kB` : `${rounded(size / 1e6)} MB`);

/**
 * The time of a run that may have been stopped at the limit.
 * @param {{time: number, stopped: boolean}} run
 */
export const elapsed = ({ time, stopped }) => `${stopped ? "over " : ""}${duration(time)}`;
