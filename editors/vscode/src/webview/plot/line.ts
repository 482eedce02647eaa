import type uPlot from "uplot";
import type { LinePlot } from "../../protocol";
import { make } from "../dom";
import { axis, type Chart, extremes, themeColor, written } from "./chart";

const colours = ["blue", "yellow", "green", "red", "purple", "foreground"];
/** The dash pattern for further lines, once the theme's colours are used up. */
const dash = [6, 4];
/** The steps between the indices on the axis. */
const wholeSteps = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((power) =>
  [1, 2, 5].map((n) => n * 10 ** power),
);

export function lineChart({ rows, labels, series }: LinePlot): Chart {
  const colour = (index: number) => themeColor(`charts-${colours[index % colours.length] ?? ""}`);
  const values = (_: uPlot, ticks: number[]) => ticks.map((tick) => written(tick));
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
      return [key, named(label, range.map((number) => written(number)).join(" … "))];
    }),
    under(plot, left) {
      const point = plot.posToIdx(left);
      const row = labels[point];
      if (row === undefined) return undefined;
      const cells = series.map(({ label, values }) => {
        const value = values[point] ?? undefined;
        return named(label, value === undefined ? "no number" : written(value));
      });
      const index = [row, series[0]?.label].filter(Boolean).join(";");
      return { text: `[${row}] ${cells.join(" · ")}`, index };
    },
  };
}
