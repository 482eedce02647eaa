// The server's own requests, as docs/protocol.md specifies them.
import type {
  InlayHint,
  InlayHintParams,
  Range,
  TextDocumentIdentifier,
  TextDocumentPositionParams,
} from "vscode-languageclient";

export type Path = (number | string)[];
export type DataFormat = "aplan" | "json" | "csv";
export type TextFormat = "display" | "notation" | "json" | "csv";

/** Which part of an array to show, and how. */
export interface Presentation {
  path?: Path;
  style?: string;
  precision?: number;
}

export interface CellWindow {
  row: number;
  column: number;
  rows: number;
  columns: number;
}

export interface Preview {
  range: Range;
  summary: string;
  lines: string[];
}

export interface Cell {
  line: number;
  start: number;
  end: number;
  source?: Range;
  path?: Path;
}

export interface ArrayView {
  version: number;
  range: Range;
  title: string;
  summary: string;
  /** Why a part is unknown, and what the rest assumes. An older server sends none. */
  notes?: string[];
  style: string;
  precision: number;
  rows: number;
  columns: number;
  window: CellWindow;
  lines: string[];
  cells: Cell[];
}

export interface KeyboardSettings {
  layout?: string;
  prefix?: string;
  mode?: string;
}

export interface KeyboardNotice {
  uri: string;
  keyboard: KeyboardSettings;
}

export interface Requests {
  "textDocument/inlayHint": { params: InlayHintParams; result: InlayHint[] | null };
  "aplan/previews": {
    params: { textDocument: TextDocumentIdentifier; range: Range; maxHeight?: number };
    result: { version: number; previews: Preview[] } | null;
  };
  "aplan/array": {
    params: TextDocumentPositionParams & Presentation & { window?: CellWindow };
    result: ArrayView | null;
  };
  "aplan/text": {
    params: TextDocumentPositionParams & Presentation & { format: TextFormat };
    result: { text: string } | null;
  };
  "aplan/convert": {
    params: { text: string; from: DataFormat; to: DataFormat };
    result: { text: string };
  };
}
