import uPlot from "uplot";
import type { Plot, PlotKind } from "../../protocol";
import { element, make } from "../dom";
import { Query } from "../host";
import { showNotice, showRefusal, showStatus } from "../status";
import type { Subject } from "../subject";
import type { View } from "../view";
import type { Chart } from "./chart";
import { heatMapChart } from "./heat-map";
import { lineChart } from "./line";

/** The server draws no more lines than this. */
const mostLines = 8;
/** Sizes are asked for in steps of so many pixels, lest each resize read the array again. */
const sizeStep = 200;

/** The array's numbers as lines or as a heat map. */
export class PlotView implements View {
  readonly #subject: Subject;
  readonly #frame = element("plot", HTMLElement);
  readonly #kind = element("plot-kind", HTMLSelectElement);
  readonly #columns = element("plot-columns", HTMLElement);
  readonly #heading = new Query("aplan/grid", {
    answered: (grid) => this.#subject.show(grid),
    failed: showNotice,
  });
  readonly #numbers = new Query("aplan/plot", {
    work: "Plotting",
    view: this.#frame,
    answered: (plot) => this.#loaded(plot),
    failed: (reason) => {
      this.#loaded(null);
      showRefusal(reason);
    },
  });
  #chosen: { kind?: PlotKind; columns?: string[] } = {};
  #plot: Plot | null = null;
  #drawn: uPlot | undefined;
  #pointedAt: string | undefined;

  /** `goTo` is given the index of a point that is clicked. */
  constructor(subject: Subject, goTo: (index: string) => void) {
    this.#subject = subject;
    new ResizeObserver(() => this.#draw()).observe(this.#frame);
    // Redraw when the theme changes, since a canvas keeps the colours that it was drawn in.
    new MutationObserver(() => this.#draw()).observe(document.documentElement, {
      attributeFilter: ["style"],
    });
    this.#frame.addEventListener("click", () => {
      const index = this.#pointedAt;
      if (index) this.#numbers.ifCurrent(() => goTo(index));
    });
    this.#kind.addEventListener("change", () =>
      this.#choose({ kind: this.#kind.value as PlotKind }),
    );
    this.#columns.addEventListener("change", () => {
      const ticked = this.#columns.querySelectorAll<HTMLInputElement>(":checked");
      this.#choose({ columns: [...ticked].map((box) => box.value) });
    });
  }

  refresh(): void {
    const { presentation } = this.#subject;
    const size = (pixels: number) => Math.max(1, Math.round(pixels / sizeStep)) * sizeStep;
    this.#heading.outdate();
    this.#heading.want({ ...presentation, window: { row: 0, column: 0, rows: 1, columns: 1 } });
    this.#numbers.outdate();
    this.#numbers.want({
      path: presentation.path,
      ...this.#chosen,
      width: size(innerWidth),
      height: size(innerHeight),
    });
  }

  leave(): void {
    this.#heading.abandon();
    this.#numbers.abandon();
    this.#loaded(null);
  }

  reset(): void {
    this.#chosen = {};
    if (this.#plot) this.#loaded(null);
    this.#heading.abandon();
    this.#numbers.abandon();
  }

  #choose(choice: { kind?: PlotKind; columns?: string[] }): void {
    this.#chosen = { ...this.#chosen, ...choice };
    this.#numbers.abandon();
    this.refresh();
  }

  #loaded(plot: Plot | null): void {
    showRefusal();
    this.#offer(plot);
    if (JSON.stringify(plot) === JSON.stringify(this.#plot)) return;
    this.#plot = plot;
    showStatus(
      plot?.thinned && "Thinned, with its extremes kept",
      !!plot && "Click a point for its cell",
    );
    this.#draw();
  }

  #offer(plot: Plot | null): void {
    element("plot-kinds", HTMLElement).hidden = (plot?.kinds.length ?? 0) < 2;
    this.#kind.value = plot?.heatMap ? "heatMap" : "line";
    const labels = plot?.line && plot.columns.length > 1 ? plot.columns : [];
    const boxes = () => [...this.#columns.querySelectorAll("input")];
    // Drawing the same again would lose the focus.
    if (String(boxes().map((box) => box.value)) !== String(labels)) {
      const choice = (value: string) =>
        make("label", {}, make("input", { type: "checkbox", value }), value);
      this.#columns.replaceChildren(...labels.map(choice));
    }
    const drawn = plot?.line?.series.map(({ label }) => label) ?? [];
    for (const box of boxes()) {
      box.checked = drawn.includes(box.value);
      box.disabled = !box.checked && drawn.length === mostLines;
    }
  }

  #draw(): void {
    const { line, heatMap } = this.#plot ?? {};
    const chart = line ? lineChart(line) : heatMap && heatMapChart(heatMap);
    const { clientWidth: width, clientHeight: height } = this.#frame;
    this.#drawn?.destroy();
    this.#drawn = undefined;
    const caption = element("plot-caption", HTMLElement);
    caption.replaceChildren(...(chart?.caption ?? []));
    this.#point(undefined);
    if (!chart || width === 0 || height === 0) return;
    const setCursor = (plot: uPlot) => {
      const { left = -1, top = -1 } = plot.cursor;
      this.#point(left < 0 ? undefined : chart.under(plot, left, top));
    };
    const { cursor, hooks } = chart.options;
    const options: uPlot.Options = {
      ...chart.options,
      width,
      height,
      legend: { show: false },
      // Zooming in would only enlarge the thinned points.
      cursor: { ...cursor, drag: { x: false, y: false } },
      hooks: { ...hooks, setCursor: [setCursor] },
    };
    this.#drawn = new uPlot(options, chart.data, this.#frame);
  }

  #point(point: ReturnType<Chart["under"]>): void {
    this.#pointedAt = point?.index;
    element("plot-value", HTMLElement).textContent = point?.text ?? "";
  }
}
