// An inlay hint has one grey for everything, so the hint for an error is drawn as a decoration.

/** The message, if the hint is that a statement signals an error. */
export function errorOf(hint: object): string | undefined {
  return (hint as { data?: { error?: string } }).data?.error;
}

/** What is drawn after the statement, in at most `room` columns if the error's name allows. */
export function errorLabel(message: string, room: number): string {
  const label = `✗ ${message}`;
  const name = label.split(":", 1)[0] ?? label;
  if (label.length <= room) return label;
  return room < name.length + 12 ? name : `${label.slice(0, room - 1)}…`;
}
