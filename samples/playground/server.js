/** `node server.js [PORT]` serves dist/ on the loopback address. Port 0 is any free one. */

import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".wasm": "application/wasm" };
const folder = new URL("dist/", import.meta.url);
const files = new Map(readdirSync(folder).map((name) => [`/${name}`, readFileSync(new URL(name, folder))]));

const server = createServer((request, response) => {
  const path = (request.url ?? "/").replace(/\?.*/, "").replace(/^\/$/, "/index.html");
  const file = files.get(path);
  response.writeHead(file ? 200 : 404, { "Content-Type": (file && TYPES[extname(path)]) ?? "text/plain" });
  response.end(file ?? "Not found\n");
});
server.on("error", (error) => {
  console.error(`error: ${error.message}. Name another port as the argument.`);
  process.exitCode = 2;
});
server.listen(Number(process.argv[2] ?? 8080), "127.0.0.1", () => {
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`http://127.0.0.1:${String(port)}/`);
});
