// Carries places in a text along with the changes to it.
import type { TextDocumentChangeEvent } from "vscode";

export interface Span {
  start: number;
  end: number;
}

/** A text edit. Its offsets refer to the text before the edit. */
export interface Replacement extends Span {
  text: string;
}

export function replacementsOf({ contentChanges }: TextDocumentChangeEvent): Replacement[] {
  return contentChanges.map(({ rangeOffset, rangeLength, text }) => ({
    start: rangeOffset,
    end: rangeOffset + rangeLength,
    text,
  }));
}

/** The spans that no change overlaps, moved to their new offsets. */
export function untouched<T extends Span>(spans: T[], changes: Replacement[]): T[] {
  return spans
    .filter(({ start, end }) => !changes.some((change) => change.start < end && change.end > start))
    .map((span) => {
      const start = moved(span.start, changes);
      return { ...span, start, end: start + span.end - span.start };
    });
}

/** The new place of an offset that no change overlaps. Text inserted there goes before it. */
export function moved(offset: number, changes: Replacement[], except?: Replacement): number {
  return changes
    .filter((change) => change.end <= offset && change !== except)
    .reduce((sum, { start, end, text }) => sum + text.length - (end - start), offset);
}

export function same(a: Replacement, b: Replacement): boolean {
  return a.start === b.start && a.end === b.end && a.text === b.text;
}
