import type uPlot from "uplot";
import type { LinePlot } from "../../protocol";
import { make } from "../dom";
import { clamp } from "../grid/selection";
import {
  allDigits,
  axis,
  type Chart,
  extremes,
  safeDigits,
  stated,
  themeColor,
  written,
} from "./chart";

const colours = ["blue", "yellow", "green", "red", "purple", "foreground"];
/** The dash pattern for further lines, once the theme's colours are used up. */
const dash = [6, 4];
/** The steps between the indices on the axis. */
const wholeSteps = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((power) =>
  [1, 2, 5].map((n) => n * 10 ** power),
);

/** The pixels to each side of the pointer in which a line is looked for. */
const reach = 12;

export function lineChart({ rows, labels, series }: LinePlot): Chart {
  const colour = (index: number) => themeColor(`charts-${colours[index % colours.length] ?? ""}`);
  const values = (_: uPlot, ticks: number[]) => ticks.map((tick) => written(tick, safeDigits));
  const named = (label: string, text: string) => (label ? `${label}: ${text}` : text);
  return {
    data: [rows, ...series.map((each) => each.values)],
    options: {
      scales: { x: { time: false } },
      axes: [axis(false, { values, incrs: wholeSteps, space: 70 }), axis(true, { values })],
      series: [
        {},
        ...series.map((_, index) => ({
          stroke: colour(index),
          width: 1.5,
          dash: index < colours.length ? undefined : dash,
        })),
      ],
    },
    caption: series.flatMap(({ label, values }, index) => {
      const key = make("i", { class: "key" });
      key.style.background = colour(index);
      const range = extremes(values.filter((value) => value !== null));
      return [key, named(label, range.map((number) => stated(number)).join(" … "))];
    }),
    under(plot, left, top) {
      const point = plot.posToIdx(left);
      const row = labels[point];
      if (row === undefined) return undefined;
      const cells = series.map(({ label, values }) => {
        const value = values[point] ?? undefined;
        return named(label, value === undefined ? "no number" : stated(value, allDigits));
      });
      const distances = series.map(({ values }) =>
        values[point] === null ? Infinity : distanceToLine(plot, rows, values, left, top),
      );
      const nearest = series[distances.indexOf(Math.min(...distances))];
      const index = [row, nearest?.label].filter(Boolean).join(";");
      return { text: `[${row}] ${cells.join(" · ")}`, index };
    },
  };
}

/** The pixels from the pointer to the nearest part of a line, which may lie between two points. */
function distanceToLine(
  plot: uPlot,
  rows: number[],
  values: (number | null)[],
  left: number,
  top: number,
): number {
  const offsetOf = (point: number) => {
    const [row, value] = [rows[point], values[point] ?? undefined];
    if (row === undefined || value === undefined) return undefined;
    return { x: plot.valToPos(row, "x") - left, y: plot.valToPos(value, "y") - top };
  };
  let least = Infinity;
  for (let point = plot.posToIdx(left - reach) - 1; point <= plot.posToIdx(left + reach); point++) {
    const from = offsetOf(point);
    if (!from) continue;
    const to = offsetOf(point + 1) ?? from;
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const along = clamp(-(from.x * dx + from.y * dy) / (dx * dx + dy * dy) || 0, 0, 1);
    least = Math.min(least, Math.hypot(from.x + along * dx, from.y + along * dy));
  }
  return least;
}
