// What the line plot and the heat map share.
import type uPlot from "uplot";

/** A picture, with what to say and where to go for the point under the pointer. */
export interface Chart {
  options: Omit<uPlot.Options, "width" | "height">;
  data: uPlot.AlignedData;
  /** What the picture shows, for a screen reader and for when the pointer is elsewhere. */
  caption: (Node | string)[];
  /** The point under the pointer. Its `index` is in the form that "Go to index" accepts. */
  under(plot: uPlot, left: number, top: number): { text: string; index: string } | undefined;
}

export function themeColor(name: string): string {
  return getComputedStyle(document.body).getPropertyValue(`--vscode-${name}`);
}

/** A float holds this many digits of any number, whatever its source had. */
export const safeDigits = 15;
/** Enough digits to tell any float from the next. */
export const allDigits = 17;

/** A number in APL's spelling, with `¯` and `E`. It has every digit before the point, if it can. */
export function written(number: number, digits: number): string {
  const size = Math.abs(number);
  const wholeDigits = String(Math.trunc(size)).length;
  // Beyond the safe integers, JavaScript would write zeros for digits that it does not know.
  const text =
    size > Number.MAX_SAFE_INTEGER
      ? Number(number.toPrecision(Math.min(digits, safeDigits))).toExponential()
      : String(Number(number.toPrecision(Math.max(digits, wholeDigits))));
  return text.replace(/e\+?/, "E").replaceAll("-", "¯");
}

/** As `written`, but with `≈` before a number that is rounded. */
export function stated(number: number, digits = 10): string {
  const text = written(number, digits);
  return Number(text.replaceAll("¯", "-")) === number ? text : `≈${text}`;
}

/** An axis in the theme's colours, and a vertical one as wide as its labels. */
export function axis(isVertical: boolean, own: uPlot.Axis): uPlot.Axis {
  const line = { stroke: "#8883", width: 1 };
  const size = (_: uPlot, labels: string[] | null) =>
    24 + 7 * Math.max(1, ...(labels ?? []).map((label) => label.length));
  return {
    stroke: themeColor("descriptionForeground"),
    font: `12px ${themeColor("font-family")}`,
    grid: line,
    ticks: line,
    size: isVertical ? size : 34,
    ...own,
  };
}

export function extremes(numbers: number[]): [least: number, greatest: number] {
  return [
    numbers.reduce((a, b) => Math.min(a, b), Infinity),
    numbers.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}
