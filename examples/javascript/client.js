// The protocol of docs/protocol.md:  localspan conform -- node client.js [--valid]

import { ALGORITHMS } from "./algorithms.js";
import { Oracle } from "./oracle.js";
import { SOURCES } from "./tape.js";
import { receive, send } from "./wire.js";

const MODE = process.argv.includes("--valid") ? "valid" : "exact";

let lca; // That of the current case. It holds the parameters and the tape, and nothing of the graph.

function ask(probes) {
  send({ type: "probe", probes });
  const found = receive();
  if (found === null) process.exit(); // The harness may stop in the middle of a query.
  return found.results;
}

function exactCase({ algorithm, params, tape }) {
  lca = new ALGORITHMS[algorithm].Lca(params, tape);
  return { type: "ready" };
}

/** Takes the hints as parameters, and draws a tape of its own for them. */
function validCase({ algorithm, n, max_degree: maxDegree, params, seed }) {
  const { Lca, stretch, budget, profiles, drawTape } = ALGORITHMS[algorithm];
  const tape = drawTape(SOURCES.full(BigInt(seed)), n, profiles.paper.rates(n, params));
  lca = new Lca(params, tape);
  // On an unlucky tape no vertex has a center and every edge is kept, so no less can be promised.
  const size = Math.floor((n * maxDegree) / 2);
  return { type: "bounds", stretch, size, probes: budget(params, tape, maxDegree) };
}

const REPLIES = {
  hello: ({ mode }) => ({
    type: "offer",
    protocol: 1,
    name: "javascript-example",
    algorithms: mode === MODE ? Object.keys(ALGORITHMS) : [],
    tapes: Object.keys(SOURCES),
  }),

  case: MODE === "exact" ? exactCase : validCase,

  // Nothing outlives the oracle, so every query is fresh, whatever its flag says.
  query({ id, u, v }) {
    const rule = lca.decide(new Oracle(ask), u, v);
    return { type: "answer", id, kept: rule !== null, rule };
  },

  draw({ algorithm, n, seed, independence, rates }) {
    const word = SOURCES[independence](BigInt(seed), n);
    return { type: "tape", tape: ALGORITHMS[algorithm].drawTape(word, n, rates) };
  },
};

for (let message = receive(); message !== null; message = receive()) {
  send(REPLIES[message.type](message));
}
