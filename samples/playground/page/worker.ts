/** Runs the WebAssembly away from the page, which can end it at any time. */

import initialise, { run, translate } from "../generated/playground.js";
import type { Reply, Request } from "./protocol";

/** A goal that writes without end must not swamp the page. */
const MAX_OUTPUT = 100_000;
let written = 0;

function reply(message: Reply): void {
  self.postMessage(message);
}

function showOutput(text: string): void {
  if (written >= MAX_OUTPUT) return;
  const shown = text.slice(0, MAX_OUTPUT - written);
  written += shown.length;
  reply({ output: written < MAX_OUTPUT ? shown : `${shown}\n[Further output is not shown.]\n` });
}

async function serve({ module, job }: Request): Promise<void> {
  try {
    await initialise({ module_or_path: module });
    written = 0;
    const result = "pane" in job ? translate(job.name, job.text, job.pane) : run(job.name, job.text, job.goal);
    reply({ result: result ?? "" });
  } catch (error) {
    reply({ crash: String(error) });
  }
}

Object.assign(self, { showOutput });
self.addEventListener("message", (event: MessageEvent<Request>) => void serve(event.data));
