import stringWidth from "string-width";
import type { Preview } from "../protocol";

const gap = 3;

export interface Box {
  line: number;
  column: number;
  width: number;
  lines: string[];
}

/**
 * Puts a display level with its source, clear of the code beside it.
 * One of the `earlier` may be taller than its source and reach this one, which then moves right.
 */
export function placed(
  { range, lines }: Preview,
  earlier: Box[],
  codeWidth: (line: number) => number,
): Box {
  // A display that fits between the brackets' lines has each row beside its source.
  const line = range.start.line + Number(lines.length < range.end.line - range.start.line);
  const width = Math.max(...lines.map((text) => stringWidth(text)));
  let column = Math.max(...lines.map((_, row) => codeWidth(line + row))) + gap;
  const neighbours = earlier.filter((box) => box.line + box.lines.length > line);
  for (const box of neighbours.sort((a, b) => a.column - b.column)) {
    const clear = box.column + box.width + gap;
    if (column < clear && box.column < column + width + gap) column = clear;
  }
  return { line, column, width, lines };
}

/** The columns that a line of source takes. */
export function columnsOf(text: string, tabSize: number): number {
  const [first = "", ...rest] = text.split("\t");
  return rest.reduce(
    (column, part) => column + tabSize - (column % tabSize) + stringWidth(part),
    stringWidth(first),
  );
}
