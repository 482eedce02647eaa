import assert from "node:assert/strict";
import { becomes, eventually, linesOf, retry } from "./editor.mts";
import { check } from "./workbench.mts";

check(
  "a squiggle comes with an edit and goes with its quick fix",
  { text: "m←[1 2 ⋄ 3 4]\n1+1" },
  async (editor) => {
    const squiggle = editor.code.locator(".squiggly-error").first();
    await editor.served();
    assert.equal(await squiggle.count(), 0);
    await editor.press("End", "Backspace");
    await squiggle.waitFor();
    await editor.goTo(1, 3);
    const fix = editor.page.locator(".action-widget .monaco-list-row.action", { hasText: "]" });
    await eventually(async () => {
      await editor.press("Escape", "Control+.");
      await fix.first().waitFor(retry);
    });
    await editor.press("Enter");
    await squiggle.waitFor({ state: "detached" });
    await editor.holds("m←[1 2 ⋄ 3 4]\n1+1");
  },
);

check(
  "formatting aligns a matrix",
  { text: "m←[\n1 20\n      300 4\n]\n", settings: { "editor.detectIndentation": false } },
  async (editor) => {
    await editor.served();
    await editor.run("Format Document");
    await editor.holds("m←[\n      1 20\n    300  4\n]\n");
  },
);

check("JSON is pasted as notation and copied back", { text: "x←" }, async (editor) => {
  await editor.press("End");
  await editor.setClipboard("[1,");
  await editor.run("aplan: Paste JSON as Notation");
  await editor.notification("line 1").waitFor();

  const value = { name: "Ada", sizes: [1, -2] };
  await editor.setClipboard(JSON.stringify(value));
  await editor.run("aplan: Paste JSON as Notation");
  await editor.holds(/^x←\(\s*name:'Ada'[\s⋄]*sizes:1 ¯2\s*\)$/);
  await editor.setClipboard("");
  await editor.goTo(1, 1);
  await editor.run("aplan: Copy Array as JSON");
  await becomes(async () => JSON.parse(await editor.clipboard()) as unknown, value);
});

check("CSV is pasted as notation and copied back", { text: "x←" }, async (editor) => {
  await editor.press("End");
  await editor.setClipboard("1\t2\r\n3\t-4\r\n");
  await editor.run("aplan: Paste CSV as Notation");
  await editor.holds(/^x←\[\s*1 +2[\s⋄]+3 ¯4\s*\]$/);
  await editor.goTo(1, 1);
  await editor.run("aplan: Copy Array as CSV");
  await becomes(async () => linesOf(await editor.clipboard()), ["1,2", "3,-4"]);
});

check("a paste of CSV asks what the text does not tell", { text: "x←" }, async (editor) => {
  const choose = (label: string) =>
    editor.page.locator(".quick-input-list").getByText(label).click();
  await editor.press("End");
  await editor.setClipboard("Prices\n1,234;2\n3;4\n");
  await editor.run("aplan: Paste CSV as Notation");
  await choose("Leave out the first line");
  await choose("A comma");
  await editor.holds(/^x←\[\s*1\.234 +2[\s⋄]+3 +4\s*\]$/);
});

check("Enter indents inside a literal", { text: "cfg←(\n z:0\n)\n" }, async (editor) => {
  await editor.served();
  await editor.press("End", "Enter");
  await becomes(editor.cursor, "Ln 2, Col 2");
  await editor.type("a:1");
  await editor.holds("cfg←(\n a:1\n z:0\n)\n");
});
