// What the extension and the panel's page say to each other.
import type { Range } from "vscode-languageclient";
import type { Params } from "../protocol";

export const tabs = {
  grid: "Grid",
  text: "Text",
  plot: "Plot",
  steps: "Steps",
  results: "Results",
};
export type Tab = keyof typeof tabs;

export type Method =
  `aplan/${"array" | "grid" | "columns" | "find" | "plot" | "steps" | "results"}`;

/** The page's part of a request. The extension adds the document and the places in it. */
export type Choices<M extends Method | "aplan/text"> = Omit<
  Params<M>,
  "textDocument" | "position" | "cursor" | "workDoneToken"
>;

/** The editor's cursor and scroll position. Lines count from 0. */
export interface EditorState {
  uri: string;
  cursorLine: number;
  topLine: number;
  lineCount: number;
}

export type ToPage =
  /** The text, the settings or the cursor changed. `moved` is for a move that the user made. */
  | { kind: "changed"; isAnotherArray: boolean; moved: boolean; editor?: EditorState }
  | { kind: "scrolled"; editor: EditorState }
  | { kind: "show"; tab: Tab }
  | { kind: "progress"; id: number; percentage: number }
  /** One of these three ends each `ask`. */
  | { kind: "answered"; id: number; result: unknown }
  | { kind: "failed"; id: number; reason: string }
  | { kind: "overtaken"; id: number };

export type FromPage =
  /** The page has loaded, and can receive messages. */
  | { kind: "ready" }
  | { kind: "ask"; id: number; method: Method; choices: Choices<Method> }
  | { kind: "cancel"; id: number }
  | { kind: "copy"; choices: Choices<"aplan/text"> }
  | { kind: "pin"; isPinned: boolean }
  /** `source` is in the array's document, or else in the one that is being edited. */
  | { kind: "reveal"; source: Range; isOfArray: boolean; takesFocus: boolean }
  | { kind: "scroll"; line: number }
  /** Puts the cursor at the end of `source`, so that the panel has its value. */
  | { kind: "inspect"; source: Range };
