// The page's connection to the extension, and through it to the server.
import type { Choices, FromPage, Method, ToPage } from "../panel/messages";
import type { Result } from "../protocol";
import { hideProgress, showProgress } from "./status";

const host = acquireVsCodeApi();

export function send(message: FromPage): void {
  host.postMessage(message);
}

export function listen(listener: (message: ToPage) => void): void {
  window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => listener(data));
}

interface Handlers<M extends Method> {
  /** `isLatest` is false if something has changed since the question was asked. */
  answered(result: Result<M>, isLatest: boolean): void;
  failed(reason: string): void;
  /** What to call the work while its progress is shown. */
  work?: string;
}

let lastId = 0;

/** Keeps the answer to one method up to date, with at most one request in flight. */
export class Query<M extends Method> {
  readonly #method: M;
  readonly #handlers: Handlers<M>;
  #wanted: Choices<M> | undefined;
  /** The choices of the last request, while nothing has outdated its answer. */
  #asked: string | undefined;
  #pending: number | undefined;

  constructor(method: M, handlers: Handlers<M>) {
    this.#method = method;
    this.#handlers = handlers;
    listen((message) => this.#receive(message));
  }

  /** True from a `want` until it is abandoned. */
  get isWanted(): boolean {
    return this.#wanted !== undefined;
  }

  want(choices: Choices<M>): void {
    this.#wanted = choices;
    const asked = JSON.stringify(choices);
    if (this.#pending !== undefined || asked === this.#asked) return;
    this.#asked = asked;
    this.#pending = ++lastId;
    send({ kind: "ask", id: lastId, method: this.#method, choices });
  }

  /** The next `want` asks again, even for the same choices. */
  outdate(): void {
    this.#asked = undefined;
  }

  /** Stops the server's work, and drops its answer. */
  abandon(): void {
    if (this.#pending !== undefined) {
      send({ kind: "cancel", id: this.#pending });
      hideProgress(this.#pending);
    }
    this.#wanted = this.#asked = this.#pending = undefined;
  }

  #receive(message: ToPage): void {
    if (!("id" in message) || message.id !== this.#pending) return;
    if (message.kind === "progress") {
      showProgress(message.id, this.#handlers.work ?? "Working", message.percentage);
      return;
    }
    hideProgress(message.id);
    this.#pending = undefined;
    const isLatest = this.#asked === JSON.stringify(this.#wanted);
    if (message.kind === "answered") this.#handlers.answered(message.result as Result<M>, isLatest);
    else if (message.kind === "failed") this.#handlers.failed(message.reason);
    else this.outdate();
    if (this.#wanted) this.want(this.#wanted);
  }
}
