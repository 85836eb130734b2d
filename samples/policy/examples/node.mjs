// cargo build --release --example node --target wasm32-unknown-unknown
// node examples/node.mjs target/wasm32-unknown-unknown/release/examples/node.wasm

import { readFileSync } from "node:fs";

const host = {
  print_line: (start, length) => console.log(Buffer.from(instance.exports.memory.buffer, start, length).toString()),
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
instance.exports.main();
