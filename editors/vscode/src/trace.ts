import { LogLevel, type LogOutputChannel, workspace } from "vscode";

/**
 * `log` as the language client needs it for tracing. The client traces only to a channel at the
 * level Trace, which an extension cannot set, so this one takes its level from the setting.
 */
export function traceChannel(log: LogOutputChannel): LogOutputChannel {
  const level = () =>
    workspace.getConfiguration("aplan").get("trace.server") === "off"
      ? LogLevel.Info
      : LogLevel.Trace;
  return {
    ...log,
    get logLevel() {
      return level();
    },
    onDidChangeLogLevel: (listener) =>
      workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("aplan.trace.server")) listener(level());
      }),
    trace: (message) => log.info(message),
  };
}
