import assert from "node:assert/strict";
import { becomes, eventually, linesOf } from "./editor.mts";
import { codes, codesBox, markup } from "./samples.mts";
import { check } from "./workbench.mts";

check(
  "a hover shows the box, a hint the shape, and no glyph is flagged",
  { text: `${codes}⍴⍳2×3\n` },
  async (editor) => {
    await editor.hints.getByText("2×2").waitFor();
    const display = await editor.hover();
    assert.deepEqual(linesOf(await display.innerText()), codesBox);
    assert.equal(await editor.code.locator(".unicode-highlight").count(), 0);
  },
);

check(
  "a hover too narrow for its box does not wrap it",
  { text: `wide←('${"a-b ".repeat(17)}' ⋄ 1 2)\n`, settings: { "editor.fontSize": 28 } },
  async (editor) => {
    await editor.served();
    const display = await editor.hover();
    const rows = await display.evaluate((block) => {
      const range = document.createRange();
      range.selectNodeContents(block);
      return new Set([...range.getClientRects()].map(({ top }) => Math.round(top))).size;
    });
    assert.equal(rows, 3);
  },
);

check(
  "the inline preview follows typing, the style and its toggle",
  { text: codes },
  async (editor) => {
    await becomes(editor.inlinePreview, { rows: codesBox, columns: 1 });
    await editor.goTo(2, 7);
    await editor.type("AY");
    await becomes(editor.inlinePreview, { rows: codesBox.with(1, "│0│OKAY   │"), columns: 1 });
    await editor.configure({ "aplan.style": "mid" });
    await becomes(async () => (await editor.inlinePreview()).rows[0], "┌→┬───────┐");
    await editor.run("aplan: Toggle Inline Previews");
    await becomes(editor.inlinePreview, { rows: [], columns: 0 });
    await editor.run("aplan: Toggle Inline Previews");
    await becomes(async () => (await editor.inlinePreview()).rows.length, codesBox.length);
  },
);

check(
  "markup in a string is text in the hover, beside the code and in the panel",
  { text: `x←(\n '${markup}'\n 1 2\n)\n` },
  async (editor) => {
    const row = `│${markup}│1 2│`;
    await editor.page.setViewportSize({ width: 1800, height: 1000 });
    await becomes(async () => (await editor.inlinePreview()).rows[1], row);
    const display = await editor.hover();
    assert.equal(linesOf(await display.innerText())[1], row);
    await editor.openTextView();
    await eventually(async () => assert.equal((await editor.panel.lines())[1], row));
    assert.equal(await editor.panel.locator("#display :is(script, img)").count(), 0);
  },
);
