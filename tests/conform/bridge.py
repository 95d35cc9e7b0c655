"""A client around the library's LCAs: `bridge.py [FAULT]`. Each fault is one way to be broken."""

import json
import os
import signal
import subprocess
import sys
import time

ALGORITHMS = ["spanner3", "spanner5", "baswana-sen", "k2", "k2-decomposed"]
LATER = ["hubs3", "hubs5", "greedy"]
FAULT = sys.argv[1] if len(sys.argv) > 1 else None
NOTES = sys.argv[2] if len(sys.argv) > 2 else None
memory = {}


def note(text):
    if NOTES:
        with open(NOTES, "a") as notes:
            print(text, file=notes)


def write(line):
    if FAULT == "transcribes":
        note(f"< {line}")
    print(line, flush=True)


def send(**message):
    write(json.dumps(message))


def receive():
    line = sys.stdin.readline()
    if FAULT == "transcribes" and line:
        note(f"> {line.strip()}")
    return json.loads(line) if line else sys.exit()


def probe(*probes):
    send(type="probe", probes=probes)
    return receive()["results"]


class Remote:
    def __init__(self, case):
        self.n, self.max_degree = case["n"], case["max_degree"]

    def ask(self, *question):
        if FAULT not in ("caches", "never-forgets") or question not in memory:
            memory[question] = probe(question)[0]
        return memory[question]

    def degree(self, v):
        return self.ask("degree", v)

    def neighbor(self, v, i):
        return self.ask("neighbor", v, i)

    def index(self, u, v):
        return self.ask("index", u, v)

    def length(self, v, i):
        return self.ask("length", v, i)


def leave_descendants():
    """A child, and an orphaned grandchild in a session of its own. Both ignore SIGTERM."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    child = subprocess.Popen(["sleep", "600"])
    shell = subprocess.run(
        ["sh", "-c", "sleep 600 >/dev/null & echo $!"],
        start_new_session=True,
        stdout=subprocess.PIPE,
        check=True,
    )
    note(f"{os.getpid()} {child.pid} {int(shell.stdout)}")


def forever(action):
    while True:
        action()


IN_A_QUERY = {
    "crashes": lambda query: 1 / 0,
    "is-killed": lambda query: os.kill(os.getpid(), signal.SIGKILL),
    "closes-output": lambda query: (os.close(1), time.sleep(600)),
    "hangs": lambda query: time.sleep(600),
    "forks-and-hangs": lambda query: (leave_descendants(), time.sleep(600)),
    "forks-and-crashes": lambda query: (leave_descendants(), sys.exit(7)),
    "no-newline": lambda query: (os.write(1, b'{"type":"ans'), time.sleep(600)),
    "logs": lambda query: write("thinking \x1b[2J"),
    "not-utf8": lambda query: os.write(1, b'{"type":"answer","rule":"\xff"}\n'),
    "nests": lambda query: write('{"x":' + "[" * 100_000),
    "misspells": lambda query: send(type="answer", id=query["id"], kept=True, rul="x"),
    "kept-is-1": lambda query: send(type="answer", id=query["id"], kept=1),
    "answers-twice": lambda query: write('{"type":"answer","id": 1,"kept":true}\n' * 2),
    "out-of-turn": lambda query: send(type="ready"),
    "huge-line": lambda query: forever(lambda: os.write(1, b"x" * 65536)),
    "floods": lambda query: forever(lambda: send(type="probe", probes=[])),
    "floods-stderr": lambda query: forever(lambda: os.write(2, b"noise\n" * 10_000)),
    "probes-forever": lambda query: forever(lambda: probe(*[["degree", 0]] * 100)),
    "probes-too-far": lambda query: probe(["degree", 10**30]),
    "probes-before-0": lambda query: probe(["neighbor", 0, -1]),
    "reads-the-graph": lambda query: probe(*(["neighbors", v] for v in range(case["n"]))),
}


def library_lca(case):
    # Imported late, since most faults never get this far.
    from localspan import LCA
    from localspan_spec.model.algorithms import algorithm_named
    from localspan_spec.model.case_format import read_tape

    algorithm = algorithm_named(case["algorithm"])
    params = algorithm.params_type(**case["params"])
    tape = read_tape(algorithm, case["n"], case["tape"])
    return LCA(algorithm.name, Remote(case), params, tape)


def answer(query):
    if FAULT == "keeps-everything":
        send(type="answer", id=query["id"], kept=True)
        return
    if FAULT in IN_A_QUERY:
        print("about to go wrong", file=sys.stderr, flush=True)
        IN_A_QUERY[FAULT](query)
    found = library_lca(case).query(query["u"], query["v"])
    kept, rule = found.kept, found.rule
    if FAULT == "drops-bucket-edges" and rule == "bucket":
        kept, rule = False, None
    if FAULT == "follows-the-run" and not query["fresh"]:
        kept = True
    if FAULT == "counts-cases" and cases > 1:
        probe(["degree", 0])
    send(type="answer", id=query["id"], kept=kept, rule=rule)


def draw(message):
    from localspan_spec.model.rates import Spanner3Rates
    from localspan_spec.model.recipe import Recipe

    recipe = Recipe.parse(seed=int(message["seed"]), independence=message["independence"])
    if FAULT == "rounds-seeds":
        recipe = Recipe(int(float(recipe.seed)), independence=recipe.independence)
    rates = Spanner3Rates(tuple(message["rates"]["center_draws"]))
    tape = rates.tape(recipe.source(message["n"]), message["n"])
    send(type="tape", tape={"centers": [list(members) for members in tape.centers.sets]})


cases = 0
while True:
    message = receive()
    if message["type"] == "hello":
        if FAULT == "forks":
            leave_descendants()
        offer = {"algorithms": ALGORITHMS + (LATER if FAULT == "offers all" else [])}
        if FAULT in ("transcribes", "rounds-seeds"):
            offer = {"algorithms": ["spanner3"], "tapes": ["full", "bounded"]}
        send(type="offer", protocol=1, name="bridge", **offer)
    elif message["type"] == "case":
        case, cases = message, cases + 1
        if FAULT != "never-forgets":
            memory.clear()
        send(type="ready")
    elif message["type"] == "draw":
        draw(message)
    else:
        answer(message)
