// How the panel keeps to its array and to its source while the text and the window change.
import assert from "node:assert/strict";
import { becomes, eventually } from "./editor.mts";
import { people } from "./samples.mts";
import { check } from "./workbench.mts";

const records = Array.from({ length: 2000 }, (_, n) => ` (id:${n} ⋄ n:${(n * 7) % 2003})\n`);

check(
  "a cell of an older text leads nowhere until the panel has caught up",
  { text: `t←(\n${records.join("")})\n` },
  async (editor) => {
    const { panel } = editor;
    const cell = panel.getByRole("gridcell", { name: "35", exact: true });
    const started = await editor.watchServers();
    await editor.openPanel();
    await panel
      .getByRole("columnheader", { name: /^id number/ })
      .locator("b")
      .click();
    await panel.locator("[aria-sort]").waitFor();
    await editor.code.click();
    await editor.goTo(2, 1);
    // A stopped server cannot finish the new sort before the click.
    const server = started().at(-1) ?? NaN;
    process.kill(server, "SIGSTOP");
    try {
      await editor.press("Control+Shift+k");
      await panel.locator("#grid.outdated").waitFor();
      await cell.click();
      await panel.getByText("The text has changed").waitFor();
      assert.equal(await editor.selected(), "");
    } finally {
      process.kill(server, "SIGCONT");
    }
    await becomes(async () => (await panel.rows())[0], "1|1|7");
    assert.equal(await panel.locator("[aria-sort]").count(), 1);
    assert.equal(await panel.getByText("The text has changed").count(), 0);
    await cell.click();
    await becomes(editor.selected, "35");
  },
);

check(
  "a pin stays with its array as lines are moved, cut and put back",
  { text: "a←1 2\nb←3 4\nc←5 6\n" },
  async (editor) => {
    const { panel } = editor;
    let last = 4;
    /** Edits the pinned array wherever it is, so that the panel must answer anew. */
    const isStillPinned = async (line: number) => {
      await editor.goTo(line, 6);
      await editor.press("Backspace");
      await editor.type(String(++last));
      await editor.press("Control+End");
      await becomes(panel.rows, ["1|3", `2|${last}`]);
    };
    await editor.goTo(2, 6);
    await editor.openPanel();
    await panel.getByText("Pin").click();
    await editor.focus();
    await editor.goTo(2, 1);
    await editor.press("Alt+ArrowUp");
    await isStillPinned(1);
    await editor.goTo(2, 1);
    await editor.press("Alt+ArrowUp");
    await isStillPinned(2);
    await editor.goTo(2, 6);
    await editor.type("\nd←0 0");
    await isStillPinned(2);
    await editor.goTo(2, 1);
    await editor.press("Control+Shift+k");
    await panel.getByText("The pinned array is no longer in the text").waitFor();
    await editor.press("Control+z");
    await isStillPinned(2);
  },
);

check(
  "a reload keeps the panel, its view and its pin",
  { text: `${people}v←7 8` },
  async (editor) => {
    const { panel } = editor;
    await editor.goTo(3, 3);
    await editor.openTextView();
    await panel.getByText("Pin").click();
    await editor.focus();
    await editor.press("Control+End");
    await editor.reload();
    await eventually(async () => assert.match((await panel.lines()).join("\n"), /Cleo/));
    assert.equal(await panel.getByText("Pin").getAttribute("aria-pressed"), "true");
    await panel.getByText("Pin").click();
    await becomes(panel.title, "v");
  },
);

check("a column is narrow again once its long cell is gone", { text: people }, async (editor) => {
  const { panel } = editor;
  const name = panel.getByRole("columnheader", { name: /^name text/ });
  const width = async () => (await name.boundingBox())?.width ?? NaN;
  await editor.openPanel();
  // The heading has no box if it is drawn again while it is being measured.
  let narrow = NaN;
  await eventually(async () => assert.ok((narrow = await width()) > 0));
  await editor.focus();
  await editor.goTo(2, 13);
  await editor.type("patra of Egypt");
  await eventually(async () => assert.ok((await width()) > narrow + 50));
  await editor.press("Control+z", "Control+z", "Control+z");
  await becomes(width, narrow);
});
