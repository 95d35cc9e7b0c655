// Runs without the harness:  node run.js < LINES
// README.md describes the lines that it reads and prints.

import { createInterface } from "node:readline";

import { ALGORITHMS } from "./algorithms.js";
import { ascending } from "./lists.js";
import { Oracle } from "./oracle.js";
import { SOURCES } from "./tape.js";

function choose(table, field, name) {
  if (Object.hasOwn(table, name)) return table[name];
  throw new Error(`${field} must be one of ${Object.keys(table).join(", ")}`);
}

/** The parameters, rates and tape that a seed gives. Defaults are as in `localspan build`. */
function derive(algorithm, line) {
  const { graph, n = graph?.length, seed, profile = "compact", independence = "full" } = line;
  if (!Number.isSafeInteger(n) || n < 0) throw new Error("a seed needs a graph, or a count n");
  // JSON.parse would already have rounded a number that needs all 64 bits.
  if (typeof seed !== "string" || !/^\d+$/.test(seed)) {
    throw new Error("seed must be a string of decimal digits");
  }
  const formulas = choose(algorithm.profiles, "profile", profile);
  const word = choose(SOURCES, "independence", independence)(BigInt(seed), n);
  const params = formulas.params(n);
  const rates = formulas.rates(n, params);
  return { params, rates, tape: algorithm.drawTape(word, n, rates) };
}

/** The kept edges in order, and the first rule of each, by one local query per edge. */
function span(lca, graph) {
  const positions = graph.map((list) => new Map(list.map((w, i) => [w, i])));
  const serve = {
    degree: (v) => graph[v].length,
    neighbor: (v, i) => graph[v][i] ?? null,
    index: (u, v) => positions[u].get(v) ?? null,
  };
  const ask = (probes) => probes.map(([kind, ...operands]) => serve[kind](...operands));

  const kept = graph
    .flatMap((list, u) => ascending(list.filter((v) => u < v)).map((v) => [u, v]))
    .map((edge) => ({ edge, rule: lca.decide(new Oracle(ask), ...edge) }))
    .filter(({ rule }) => rule !== null);
  return { edges: kept.map(({ edge }) => edge), first_rules: kept.map(({ rule }) => rule) };
}

function run(line) {
  const algorithm = choose(ALGORITHMS, "algorithm", line.algorithm);
  const derived = "seed" in line ? derive(algorithm, line) : {};
  const { params, tape, graph } = { ...line, ...derived };
  if (!params || !tape) throw new Error("there must be a seed, or both params and tape");
  return graph ? { ...derived, ...span(new algorithm.Lca(params, tape), graph) } : derived;
}

let number = 0;
for await (const text of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
  number += 1;
  try {
    if (text.trim() !== "") console.log(JSON.stringify(run(JSON.parse(text))));
  } catch (error) {
    console.error(`line ${number}: ${error.message}`);
    process.exitCode = 2;
    break;
  }
}
