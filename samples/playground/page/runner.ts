/** A worker that does one job at a time, and is replaced when it is stopped or crashes. */

import type { Job, Reply, Request } from "./protocol";

const compiled = fetch("playground.wasm").then(async (file) => WebAssembly.compile(await file.arrayBuffer()));

export class Runner {
  private worker: Worker | undefined;
  /** Ends the job in progress without a result. */
  private abandon: (() => void) | undefined;

  /** The result of a job, or nothing if it is stopped. A new job stops the one before. */
  async start(job: Job, onOutput?: (text: string) => void): Promise<string | undefined> {
    const request: Request = { module: await compiled, job };
    if (this.abandon) this.stop();
    const worker = (this.worker ??= new Worker("worker.js", { type: "module" }));
    return new Promise((resolve, reject) => {
      const crash = (reason: string): void => {
        reject(new Error(reason));
        this.stop();
      };
      this.abandon = () => {
        resolve(undefined);
      };
      worker.onerror = () => {
        crash("the worker did not start");
      };
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("output" in data) {
          onOutput?.(data.output);
        } else if ("crash" in data) {
          crash(data.crash);
        } else {
          this.abandon = undefined;
          resolve(data.result);
        }
      };
      worker.postMessage(request);
    });
  }

  /** Ends the worker, which also frees its memory. */
  stop(): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.abandon?.();
    this.worker = this.abandon = undefined;
  }
}
