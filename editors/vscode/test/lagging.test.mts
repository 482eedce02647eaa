// Typing while each message to and from the extension host takes 200 ms.
import type { Editor } from "./editor.mts";
import { delayHost } from "./lag.mts";
import { typing } from "./samples.mts";
import { check } from "./workbench.mts";

const { start } = typing;

async function ready(editor: Editor): Promise<void> {
  await editor.served();
  await editor.press("Control+End");
  await delayHost(editor.page, 200);
}

check("under lag, one save writes all that was typed", { text: start }, async (editor) => {
  await ready(editor);
  await editor.type(typing.keys, 10);
  await editor.press("Control+s");
  await editor.hasSaved(start + typing.text);
});

check(
  "under lag, Enter does not take a waiting key for a bracket",
  { text: start },
  async (editor) => {
    await ready(editor);
    await editor.type("x`[1 2\ny`[`{\nm`[[1 2\n3 4]\nz`[3\n  w");
    await editor.holds(`${start}x←1 2\ny←⍞\nm←[1 2\n   3 4]\nz←3\n  w`);
  },
);

check("under lag, typing through a save loses no glyph", { text: start }, async (editor) => {
  await ready(editor);
  await editor.type("a`[`i3");
  await editor.press("Control+s");
  // These keys overtake every edit for longer than VS Code lets an extension hold up a save.
  const digits = " 1".repeat(12);
  await editor.type(digits, 100);
  await editor.hasSaved(/^a←⍳3[ 1]*$/m);
  await editor.holds(`${start}a←⍳3${digits}`);
});

check("under lag, an undo keeps the glyphs before it", { text: start }, async (editor) => {
  await ready(editor);
  await editor.type("a`[`i3");
  await editor.press("Home", "End");
  await editor.type("4");
  await editor.press("Control+z");
  await editor.shows(/^a←⍳3/);
  await editor.press("Control+s");
  await editor.hasSaved(/^a←⍳3/m);
});

check("under lag, the glyphs come after the tab is left", { text: start }, async (editor) => {
  await ready(editor);
  await editor.type("a`[2 3`r`i6");
  await editor.press("Control+n");
  await editor.page.locator(".tab.active", { hasText: "Untitled" }).waitFor();
  await editor.run("File: Save All Files");
  await editor.hasSaved(`${start}a←2 3⍴⍳6`);
});

check(
  "under lag, a save on leaving the tab has the glyphs",
  { text: start, settings: { "files.autoSave": "onFocusChange" }, files: { "other.txt": "" } },
  async (editor) => {
    await ready(editor);
    const other = editor.page.locator(".explorer-item", { hasText: "other.txt" });
    await other.hover();
    await editor.type("a`[2 3`r`i6");
    await editor.page.mouse.down();
    await editor.page.mouse.up();
    await editor.hasSaved(`${start}a←2 3⍴⍳6`);
  },
);

check(
  "under lag, a tab that is saved and closed has its glyphs",
  { text: start },
  async (editor) => {
    await ready(editor);
    await editor.type("a`[2 3`r`i6");
    await editor.press("Control+s", "Control+F4");
    await editor.hasSaved(`${start}a←2 3⍴⍳6`);
  },
);
