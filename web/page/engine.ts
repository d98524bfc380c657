// A worker that takes one call at a time. A new call, like Stop, ends the one before it.

import type { Call, Report, Request } from "./protocol";

export interface Outcome {
  succeeded: boolean;
  output: string;
  messages: string[];
}

export interface Listener {
  progress(share: number): void;
  messages(lines: string[]): void;
}

async function compile(): Promise<WebAssembly.Module> {
  const packed = Uint8Array.from(atob(document.getElementById("module")?.textContent ?? ""), (byte) => byte.charCodeAt(0));
  const bytes = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(bytes).arrayBuffer());
}

const compiled = compile();
const workerAddress = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

export class Engine {
  private worker: Worker | undefined;
  /** Settles the call in hand, if there is one. */
  private settle: ((outcome: Outcome | undefined) => void) | undefined;

  /** Gives `undefined` if the call is stopped. */
  call(call: Call, listener?: Listener): Promise<Outcome | undefined> {
    this.stop();
    const worker = (this.worker ??= new Worker(workerAddress));
    const messages: string[] = [];
    return new Promise((settle) => {
      this.settle = settle;
      const finish = (succeeded: boolean, output: string) => {
        this.settle = undefined;
        settle({ succeeded, output, messages });
      };
      worker.onmessage = ({ data }: MessageEvent<Report>) => {
        if (data.kind === "progress") {
          listener?.progress(data.share);
        } else if (data.kind === "message") {
          messages.push(data.line);
          listener?.messages(messages);
        } else {
          finish(data.succeeded, data.output);
        }
      };
      compiled.then(
        (module) => worker.postMessage({ ...call, module } satisfies Request),
        (error: unknown) => {
          messages.push(`error: this browser cannot run the solver (${String(error)})`);
          finish(false, "");
        },
      );
    });
  }

  stop(): void {
    if (this.settle && this.worker) {
      this.worker.onmessage = null;
      this.worker.terminate();
      this.worker = undefined;
      this.settle(undefined);
      this.settle = undefined;
    }
  }
}
