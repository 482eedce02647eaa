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

/** A number in APL's spelling, with `¯` and `E`. */
export function written(number: number, digits = 10): string {
  return String(Number(number.toPrecision(digits)))
    .replace(/e\+?/, "E")
    .replaceAll("-", "¯");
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
