// Slows down the link between a window and its extension host, as a remote or busy host does.
import type { Page } from "playwright-core";

declare global {
  var hostDelayMs: number | undefined;
}

/** Runs in the page before the workbench does. It adds no delay until `delayHost` is called. */
export function interceptHostSocket(): void {
  /** Gives a function that delays each action, and keeps their order. */
  const queue = () => {
    let last = Promise.resolve();
    return (action: () => void) => {
      const delay = hostDelayMs ? new Promise((done) => setTimeout(done, hostDelayMs)) : undefined;
      last = Promise.all([last, delay]).then(action);
    };
  };
  globalThis.WebSocket = class extends WebSocket {
    #isOfHost = false;
    readonly #outgoing = queue();

    constructor(url: string | URL, protocols?: string | string[]) {
      super(url, protocols);
      const incoming = queue();
      this.addEventListener("message", (event: MessageEvent<unknown>) => {
        // Only the events that come from the network are trusted, not those sent again from here.
        if (!this.#isOfHost || !event.isTrusted) return;
        event.stopImmediatePropagation();
        incoming(() => this.dispatchEvent(new MessageEvent("message", { data: event.data })));
      });
    }

    override send(data: Uint8Array<ArrayBuffer>): void {
      // A socket's handshake says what it is for, and 2 is the extension host.
      this.#isOfHost ||= new TextDecoder().decode(data).includes('"desiredConnectionType":2');
      if (this.#isOfHost) {
        globalThis.hostDelayMs ??= 0;
        this.#outgoing(() => super.send(data));
      } else {
        super.send(data);
      }
    }
  };
}

/** From now on, each message to the extension host and each from it takes `ms` longer. */
export async function delayHost(page: Page, ms: number): Promise<void> {
  await page.waitForFunction(() => globalThis.hostDelayMs !== undefined);
  await page.evaluate((delay) => (globalThis.hostDelayMs = delay), ms);
}
