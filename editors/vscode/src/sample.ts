import { Range, type TextDocument, Uri, ViewColumn, window, workspace } from "vscode";

/** The code that suits each of the panel's views in the walkthrough. */
const examples = { grid: "planets←", steps: "(+/nums)" };

let sample: TextDocument | undefined;

/**
 * Shows the bundled sample as a new document, so that typing in it changes no file. With a `view`, the
 * cursor goes to the example for it.
 */
export async function openSample(extension: Uri, view?: keyof typeof examples): Promise<void> {
  if (!sample?.isUntitled || sample.isClosed) {
    const bytes = await workspace.fs.readFile(Uri.joinPath(extension, "media", "sample.apl"));
    const content = new TextDecoder().decode(bytes);
    sample = await workspace.openTextDocument({ language: "apl", content });
  }
  const editor = window.visibleTextEditors.find(({ document }) => document === sample);
  const offset = view ? sample.getText().indexOf(examples[view]) : -1;
  const cursor = sample.positionAt(offset);
  await window.showTextDocument(sample, {
    viewColumn: editor?.viewColumn ?? ViewColumn.Beside,
    selection: offset < 0 ? undefined : new Range(cursor, cursor),
  });
}
