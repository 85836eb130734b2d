/** Puts the page together in dist/, from page/ and what wasm-bindgen wrote to generated/. */

import { build } from "esbuild";
import { copyFile } from "node:fs/promises";

await build({
  entryPoints: ["page/main.ts", "page/worker.ts", "page/style.css", "page/index.html"],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  alias: { "#samples": "./.." },
  loader: { ".html": "copy", ".pl": "text", ".eq": "text", ".rw": "text", ".ghc": "text", ".nghc": "text" },
});
await copyFile("generated/playground_bg.wasm", "dist/playground.wasm");
