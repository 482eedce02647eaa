import type { Editor } from "./editor.mts";
import { typing } from "./samples.mts";
import { check } from "./workbench.mts";

const { start } = typing;

async function ready(editor: Editor): Promise<void> {
  await editor.served();
  await editor.press("Control+End");
}

check("a function, a class and a namespace come out as typed", { text: start }, async (editor) => {
  await ready(editor);
  await editor.type(typing.keys, 10);
  await editor.holds(start + typing.text);
});

check(
  "a quote or a bracket replaces the selection",
  { text: "a←'Needle'\nb←1" },
  async (editor) => {
    await editor.goTo(1, 3);
    await editor.press("Shift+End");
    await editor.type("'Pin cushion'");
    await editor.press("Control+End", "Shift+ArrowLeft");
    await editor.type("(2)");
    await editor.holds("a←'Pin cushion'\nb←(2)");
  },
);

check("a typed closer goes back to its opener", { text: start }, async (editor) => {
  await ready(editor);
  await editor.type(":Select w\n:Case 1\nf`[{\n`w\n}h\n:Else\nm`[[1 2\n3 4\n]\nw\n:End", 40);
  const cases =
    ":Case 1\n    f←{\n        ⍵\n    }h\n:Else\n    m←[1 2\n       3 4\n      ]\n    w";
  await editor.holds(`${start}:Select w\n${cases}\n:End`);
});

check("Enter starts a line while a menu is open", { text: start }, async (editor) => {
  await ready(editor);
  await editor.type("y`[`lI");
  await editor.suggests("⎕I");
  await editor.type("\nc");
  await editor.holds(`${start}y←⎕I\nc`);
});

check(
  "glyphs come at every cursor, and undo leaves no prefix",
  { text: `${start}a\nbb` },
  async (editor) => {
    await ready(editor);
    await editor.press("Control+Shift+ArrowUp");
    await editor.type("`[2 3`r`i6");
    // Nothing is saved before the undo: a save that is still queued would split the step to undo.
    await editor.shows(/^bb←2\s3⍴⍳6/);
    await editor.press("Home", "End");
    await editor.type("`r");
    await editor.shows(/^a←2\s3⍴⍳6⍴/);
    await editor.shows(/^bb←2\s3⍴⍳6⍴/);
    await editor.press("Control+z");
    await editor.holds(`${start}a←2 3⍴⍳6\nbb←2 3⍴⍳6`);
  },
);

check(
  "glyphs come without a server",
  { text: "", settings: { "aplan.server.path": "/no/aplan" } },
  async (editor) => {
    await editor.notification("Cannot start").waitFor();
    await editor.type("x`[2 3`r`e");
    await editor.press("Backspace");
    await editor.type("`i6");
    await editor.holds("x←2 3⍴⍳6");
  },
);

check(
  "the prefix twice searches by name, and text keeps its backticks",
  { text: start },
  async (editor) => {
    await ready(editor);
    await editor.type("``gradeu");
    await editor.suggests("⍋");
    await editor.press("Tab");
    await editor.type("'`r");
    await editor.suggests("⍴");
    await editor.press("Tab");
    await editor.type(" `r' ` r `, see `r` and ```");
    await editor.holds(`${start}⍋'⍴ \`r' \`r ⍝ see \`r\` and \`\`\``);
  },
);

check(
  "aplan.toml chooses the keys, and a closer goes with its key",
  {
    text: start,
    project: "[keyboard]\nlayout = 'fr_FR'\nprefix = '$'",
    settings: { "[apl]": { "editor.autoClosingBrackets": "always" } },
  },
  async (editor) => {
    await ready(editor);
    await editor.type("1$(2$z`r");
    await editor.holds(`${start}1=2⍵\`r`);
  },
);

check(
  "a setting restores the menu",
  { text: start, settings: { "aplan.keyboard.mode": "menu" } },
  async (editor) => {
    await ready(editor);
    await editor.type("x`[");
    await editor.suggests("←");
    await editor.press("Tab");
    await editor.type("`rho");
    await editor.suggests("⍴");
    await editor.holds(`${start}x←\`rho`);
    await editor.press("Tab");
    await editor.holds(`${start}x←⍴`);
  },
);
