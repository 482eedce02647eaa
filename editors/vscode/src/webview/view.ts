import type { EditorState } from "../panel/messages";

/** What one tab shows. Only the tab in front is refreshed. */
export interface View {
  /** Asks for its content again. `follows` if it should bring the editor's cursor into view. */
  refresh(follows: boolean): void;
  /** Stops its requests, because another tab is in front. */
  leave(): void;
  /** Forgets the array it had, because the panel has gone on to another. */
  reset?(): void;
  focus?(): void;
  /** Receives the editor's cursor and scroll position, before any refresh. */
  track?(editor: EditorState): void;
}
