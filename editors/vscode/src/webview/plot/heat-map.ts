import type uPlot from "uplot";
import type { HeatMap } from "../../protocol";
import { make } from "../dom";
import { allDigits, axis, type Chart, extremes, stated } from "./chart";

/** The colour scale. It runs from dark to light, to suit both themes and colour blindness. */
const ramp = [
  [52, 24, 96],
  [48, 96, 150],
  [36, 156, 140],
  [136, 208, 84],
  [252, 232, 64],
];

/** The pixels between the labels of an axis. */
const labelSpace = { across: 50, down: 28 };

export function heatMapChart({ rows, columns, blocks }: HeatMap): Chart {
  const numbers = blocks.flatMap((block) => block ?? []);
  const [least, greatest] = extremes(numbers);
  const image = picture(blocks, columns.length, numbers);
  const scale = make("i", { class: "scale" });
  scale.style.background = `linear-gradient(90deg, ${ramp.map((rgb) => `rgb(${rgb.join()})`).join()})`;
  const draw = ({ ctx, bbox }: uPlot) => {
    ctx.imageSmoothingEnabled = false;
    ctx.drawImage(image, bbox.left, bbox.top, bbox.width, bbox.height);
  };
  return {
    // The two corners give the scales something to span.
    data: [
      [0, columns.length],
      [0, rows.length],
    ],
    options: {
      scales: {
        x: { time: false, range: [0, columns.length] },
        y: { dir: -1, range: [0, rows.length] },
      },
      axes: [labelled(false, columns), labelled(true, rows)],
      series: [{}, { paths: () => null, points: { show: false } }],
      cursor: { points: { show: false } },
      hooks: { draw: [draw] },
    },
    caption: [stated(least), scale, stated(greatest)],
    under(plot, left, top) {
      const down = Math.floor(plot.posToVal(top, "y"));
      const across = Math.floor(plot.posToVal(left, "x"));
      const [row, column] = [rows[down], columns[across]];
      if (!row || !column) return undefined;
      const block = blocks[down * columns.length + across]?.map((number) =>
        stated(number, allDigits),
      );
      const text = `[${stretch(row)};${stretch(column)}] ${block ? stretch(block) : "no number"}`;
      return { text, index: `${row[0]};${column[0]}` };
    },
  };
}

/** Draws a pixel for each block, coloured by whichever extreme is further from the mean. */
function picture(blocks: HeatMap["blocks"], width: number, numbers: number[]): HTMLCanvasElement {
  const [least, greatest] = extremes(numbers);
  // Halved, so that no difference overflows.
  const share = (number: number) => (number / 2 - least / 2) / (greatest / 2 - least / 2) || 0;
  const usual = numbers.reduce((sum, number) => sum + share(number), 0) / numbers.length;
  const image = new ImageData(width, blocks.length / width);
  blocks.forEach((block, index) => {
    if (!block) return;
    const [low, high] = [share(block[0]), share(block[1])];
    image.data.set([...colourAt(usual - low > high - usual ? low : high), 255], 4 * index);
  });
  const canvas = make("canvas", { width, height: image.height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

function colourAt(share: number): number[] {
  const place = share * (ramp.length - 1);
  const [below = [], above = below] = ramp.slice(Math.floor(place));
  return below.map((value, channel) => value + ((above[channel] ?? 0) - value) * (place % 1));
}

/** Labels as many blocks as there is room for, each at its middle. */
function labelled(isVertical: boolean, labels: HeatMap["rows"]): uPlot.Axis {
  return axis(isVertical, {
    grid: { show: false },
    splits: ({ bbox }) => {
      const room = isVertical ? bbox.height / labelSpace.down : bbox.width / labelSpace.across;
      const step = Math.ceil((labels.length * devicePixelRatio) / Math.max(1, room));
      return labels.map((_, index) => index + 0.5).filter((_, index) => index % step === 0);
    },
    values: (_, ticks) => ticks.map((tick) => labels[Math.floor(tick)]?.[0] ?? ""),
  });
}

function stretch([first, last]: string[]): string {
  return first === last ? (first ?? "") : `${first ?? ""} … ${last ?? ""}`;
}
