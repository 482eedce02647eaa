import layouts from "../../../../server/crates/ide/src/editing/completion/layouts.json";
import { contributes } from "../../package.json";
import type { KeyboardSettings } from "../protocol";

export interface Keyboard {
  prefix: string;
  /** The glyph of each key. */
  glyphs: ReadonlyMap<string, string>;
}

const defaultPrefix = contributes.configuration.properties["aplan.keyboard.prefix"].default;

const tables = layouts.map(({ names, rows }) => {
  const pairs = rows.flatMap((row) => row.split(" "));
  return { names, glyphs: new Map(pairs.map((pair) => [pair.charAt(0), pair.charAt(1)])) };
});

/** The keyboard, or none in menu mode. As in the server, an invalid setting keeps its default. */
export function keyboardOf({
  layout = "",
  prefix = "",
  mode,
}: KeyboardSettings): Keyboard | undefined {
  const table = tables.find(({ names }) => names.includes(layout)) ?? tables[0];
  if (mode === "menu" || !table) return undefined;
  return { prefix: /^[^\s\p{Cc}]$/u.test(prefix) ? prefix : defaultPrefix, glyphs: table.glyphs };
}
