// JSON lines on standard input and output. The two sides take turns, so blocking calls are enough,
// and they let the algorithms be plain functions. Do not touch process.stdin or process.stdout in
// the same program: Node would make the pipes non-blocking.

import { readSync, writeSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";

const chunk = Buffer.alloc(1 << 16);
const decoder = new StringDecoder("utf8");
let pending = "";

/** The next message, or null once the input has ended. */
export function receive() {
  let end;
  while ((end = pending.indexOf("\n")) < 0) {
    const length = readSync(0, chunk);
    if (length === 0) return null;
    pending += decoder.write(chunk.subarray(0, length));
  }
  const line = pending.slice(0, end);
  pending = pending.slice(end + 1);
  return JSON.parse(line);
}

export function send(message) {
  const line = Buffer.from(`${JSON.stringify(message)}\n`);
  for (let written = 0; written < line.length; ) {
    written += writeSync(1, line, written);
  }
}
