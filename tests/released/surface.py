"""What a user's program can see of localspan, as plain data.

`recorded/` holds what these functions gave for the release 8c841ca, and each folder in it what they
gave for a later one. `record.py` pins a new release. Never edit a recording.
"""

import dis
import enum
import hashlib
import inspect
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir, contextmanager
from functools import partial
from importlib import import_module
from itertools import combinations, pairwise, product
from pathlib import Path

from support import run_main

HERE = Path(__file__).resolve().parent
ALGORITHMS = ("spanner3", "spanner5", "baswana-sen", "k2", "k2-decomposed")
HUBS = ("hubs3", "hubs5")
FORMULAS = (
    "dense:n=200 dense:n=1e12 dense:n=1e6,degree=600000,seed=3 regular:n=200 "
    "regular:n=1e12,degree=5,seed=3 skewed:n=200 skewed:n=1e12,seed=3 bipartite:n=200 "
    "bipartite:n=1e12 incidence:n=200 incidence:n=1e9,girth=8"
)
RECORDED = HERE / "recorded"
RELEASES = {"8c841ca": RECORDED, "c97b4e9": RECORDED / "c97b4e9"}

# Of these classes only the arguments that docs/reference/plugins.md lists are public.
_PUBLIC_ARGUMENTS = {
    "localspan_check.plugin:Entry": "implementation structure kept_edges bounds rule_words "
    "generate generate_on shapes scene proofs caveat",
    "localspan_check.plugin:Implementation": "algorithm procedure whole",
}

COMMANDS = "check run replay errata prove worst vectors conform info query build verify store scale"

CLIQUE = {
    "format": 1,
    "algorithm": "spanner3",
    "graph": [[1, 2, 3, 4], [0, 2, 3, 4], [3, 1, 0, 4], [4, 0, 1, 2], [0, 1, 2, 3]],
    "params": {"threshold": 2, "bucket": 3},
    "tape": {"centers": [[0]]},
}
WRONG = "--implementation localspan_check.miniatures:keeps_everything"

INPUTS = RELEASES["c97b4e9"] / "inputs"
"""Files that the released code wrote, and conversations that it held. Every run has a copy."""
FROZEN = HERE / "frozen"
CLIENT = (sys.executable, "-I", "-S", HERE / "recorded_client.py")

# The values that a run must repeat. Counts of probes may fall, and words for people may change.
_RESULT = re.compile(
    r"\.(edges|rules|kept|rule|valid|hops|foreign|disconnected|tape|params|rates|violations: int"
    r"|violations\[\]\.(line|property|edge))\b"
)


def recorded(name):
    """Each (release, key, value) in the recordings of this name."""
    paths = {release: folder / f"{name}.json" for release, folder in RELEASES.items()}
    return [
        (release, key, value)
        for release, path in paths.items()
        if path.exists()
        for key, value in json.loads(path.read_text()).items()
    ]


def listed_names(manual):
    """Each `module:name` in the table of docs/reference/compatibility.md."""
    rows = (row.split("|") for row in manual.read_text().splitlines() if row.startswith("| `"))
    cells = ([re.findall(r"`([\w.]+)`", cell) for cell in row[1:3]] for row in rows)
    return [f"{module}:{name}" for row in cells for module, name in product(*row)]


def _default(parameter):
    if parameter.default is parameter.empty:
        return None
    return "a function" if callable(parameter.default) else repr(parameter.default)


def _parameters(function):
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, _default(p)] for p in signature.parameters.values()]


def _attributes(base):
    """Those of an instance, which the class declares or its constructor sets."""
    constructor = vars(base).get("__init__")
    steps = dis.get_instructions(constructor) if inspect.isfunction(constructor) else ()
    assigned = (step.argval for step in steps if step.opname == "STORE_ATTR")
    return [*inspect.get_annotations(base), *assigned]


def _members(cls):
    members = {}
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("localspan"):
            for name in (*_attributes(base), *vars(base)):
                member = getattr(cls, name, None)
                members[name] = _parameters(member) if inspect.isroutine(member) else None
    return {name: member for name, member in members.items() if not name.startswith("_")}


def described(name):
    """The parameters, members or values of `module:name`, or of the wrong implementations."""
    if name == "miniatures":
        module = import_module("localspan_check.miniatures")
        return {
            "values": {
                name: [str(mutant.breaks), bool(mutant.fault), getattr(module, name) is mutant]
                for name, mutant in module.MINIATURES.items()
            }
        }
    if name == "obligations":
        obligations = import_module("localspan_check.proofs").OBLIGATIONS
        return {"values": {obligation.name: obligation.kind.value for obligation in obligations}}
    module, _, attribute = name.partition(":")
    value = getattr(import_module(module), attribute)
    if name in _PUBLIC_ARGUMENTS:
        public = _PUBLIC_ARGUMENTS[name].split()
        return {"parameters": [p for p in _parameters(value) if p[0] in public or p[2] is None]}
    if isinstance(value, enum.EnumType):
        values = {name: member.value for name, member in value.__members__.items()}
        return {"values": values, "members": _members(value)}
    if inspect.isclass(value):
        return {"parameters": _parameters(value), "members": _members(value)}
    if isinstance(value, int):
        return {"values": {attribute: value}}
    return {"parameters": _parameters(value) if inspect.isfunction(value) else None}


def options(command):
    """By flag, from the help: whether it takes a value, its choices and its default."""
    text = run_main(command, "--help").stdout.partition("\nOptions:\n")[2]
    found = {}
    for entry in re.split(r"\n(?=  -)", text):
        head, _, words = re.sub(r"\s*\n\s*", "  ", entry.strip()).partition("  ")
        flags = re.findall(r"(?<![\w|-])--?[a-z][\w-]*", head)
        value = head.rpartition(flags[-1])[2].strip()
        default = re.search(r"\[default:\s+([^\];]*)", words)
        for flag in flags:
            found[flag] = {
                "takes a value": bool(value),
                "choices": sorted(re.findall(r"[\w-]+", value)) if "|" in value else [],
                "default": default and "".join(default[1].split()),
                "required": "required]" in words,
            }
    return found


def _keys(value, path=""):
    """Each path with the type there, and the value."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _keys(inner, f"{path}[]")
    yield f"{path}: {type(value).__name__}", value


@contextmanager
def among_inputs():
    """Work in a new folder that holds every file that a run names."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(INPUTS, folder, dirs_exist_ok=True)
        Path("case.json").write_text(json.dumps(CLIQUE))
        graphs = {
            "graph.txt": combinations(range(12), 2),
            "path.txt": pairwise(range(12)),
            "small.txt": combinations(range(4), 2),
        }
        for name, edges in graphs.items():
            Path(name).write_text("".join(f"{u} {v}\n" for u, v in edges))
        yield


def run_json(run, client=CLIENT):
    """Run a command with `--json`. After `--` it names the conversation that its client repeats."""
    command, _, conversation = run.partition(" -- ")
    program = ("--", *client, conversation) if conversation else ()
    return run_main(*command.split(), "--json", *program)


def outcome(run, client=CLIENT):
    """A command's exit status, the paths in its JSON with their types, and its results."""
    with among_inputs():
        result = run_json(run, client)
    values = {}
    for line in result.stdout.splitlines():
        for key, value in _keys(json.loads(line)):
            values.setdefault(key, []).append(value)
    # The names of rules, shapes, errata and wrong implementations, as the vectors give them.
    values |= dict.fromkeys(f".covers[] = {name}" for name in values.get(".covers[]: str", ()))
    repeatable = run.split()[0] in ("run", "replay", "query", "build", "verify") or "--tapes" in run
    results = {
        key: _digest(values[key])
        for key in sorted(values)
        if repeatable and _RESULT.match(key) and not key.endswith((": dict", ": list"))
    }
    return {"status": result.returncode, "keys": sorted(values), "results": results}


def call_with_plugin(function, *arguments):
    """Call a function of this module in a new process, with the frozen plug-in installed."""
    paths = [str(FROZEN), str(HERE.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    call = f"surface.{function.__name__}(*{arguments!r})"
    script = f"import json; from released import surface; print(json.dumps({call}))"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
    command = [sys.executable, "-c", script]
    return json.loads(subprocess.check_output(command, env=environment))


def plugin_outcomes(runs):
    """Those of the runs, and the text that a wrong subclass and an explained query give."""
    import frozen_plugin

    from localspan_check import assert_conforms

    with among_inputs():
        assert_conforms(frozen_plugin.Local, frozen_plugin.ALGORITHM, replay="plugin-cases.jsonl")
        wrong = "-a frozen --level quick --implementation frozen_plugin:KeepsEverything"
        failure = run_json(f"check {wrong} --engine sampled --fail-fast --jobs 1 --reports out")
        text = failure.stdout + "".join(path.read_text() for path in Path("out").iterdir())
        text += run_main("query", "path.txt", 0, 1, "--explain", "-a", "frozen").stdout
    return {run: outcome(run) for run in runs}, text


def refusal(command, *values):
    """The error of a command whose last option, or argument, is given each of these values."""
    *start, last = command.split()
    given = [word for value in values for word in last.replace("VALUE", value).split()]
    with among_inputs():
        return json.loads(run_main(*start, *given, "--json").stdout).get("error", "")


def seeded_graph():
    """Degrees over several classes, and a sparse fringe. No library's generator is involved."""
    n = 150

    def is_edge(u, v):
        coin = hashlib.sha256(f"{u} {v}".encode()).digest()[0] / 256
        return coin < 0.9 * (1 - u / n) * (1 - v / n) ** 0.5 or v == u + 1

    return n, [pair for pair in combinations(range(n), 2) if is_edge(*pair)]


def _digest(items):
    return hashlib.sha256(json.dumps(items).encode()).hexdigest()[:16]


def seeded_edges(algorithm):
    """Under each profile and source: the tape, the specified edges, and some local answers."""
    import localspan as library
    from localspan_spec.model import algorithms, case, case_format, recipe

    graph = library.Graph.from_edges(*seeded_graph())
    module = algorithm.replace("-", "_")
    specified = import_module(f"localspan_spec.algorithms.{module}").spanner
    found = {}
    for profile, source, seed in product(("compact", "paper"), ("full", "bounded"), (0, 2**63 + 5)):
        choices = {"seed": seed, "profile": profile, "independence": source}
        named = getattr(algorithms, module.upper())
        seeded = case.Case.seeded(named, graph, recipe.Recipe.parse(**choices))
        edges = sorted(specified(graph, seeded.params, seeded.tape))
        local = library.lca(algorithm, library.GraphOracle(graph), **choices)
        found[f"{profile} {source} {seed}"] = {
            "case": _digest(case_format.dumps(seeded)),
            "kept": len(edges),
            "edges": _digest(edges),
            "answers": _digest([local.query(*e).rule for e in graph.edges[::60]]),
        }
    return found


def seeded_spanners():
    """What `localspan.spanner` keeps, which is the whole-graph path and its choice of algorithm."""
    import networkx as nx

    import localspan as library

    G = nx.Graph(seeded_graph()[1])
    return {
        f"{stretch} {profile}": _digest(
            sorted(map(sorted, library.spanner(G, stretch, seed=7, profile=profile).edges))
        )
        for stretch, profile in product((1, 3, 4, 5, 7, 99), ("compact", "paper"))
    }


def seeded_hubs(algorithm):
    """At other stretches: the tape, the specified edges, some local answers, and `build`."""
    import localspan as library
    from localspan_spec.model import algorithms, case, case_format, recipe

    graph = library.Graph.from_edges(*seeded_graph())
    specified = import_module(f"localspan_spec.algorithms.{algorithm}").spanner
    digests = {}
    for stretch in (int(algorithm[-1]) + 1, 7, 12):
        named = getattr(algorithms, algorithm.upper())
        seeded = case.Case.seeded(named, graph, recipe.Recipe(7, stretch=stretch))
        local = library.lca(algorithm, library.GraphOracle(graph), seed=7, stretch=stretch)
        digests[str(stretch)] = {
            "case": _digest(case_format.dumps(seeded)),
            "edges": _digest(sorted(specified(graph, seeded.params, seeded.tape))),
            "answers": _digest([local.query(*e).rule for e in graph.edges[::60]]),
        }
    return digests


def seeded_choices():
    """What `localspan.spanner` keeps with `algorithm=`, and what the networkx backend keeps."""
    import networkx as nx

    import localspan as library

    G = nx.Graph(seeded_graph()[1])
    spanners = {
        f"{algorithm} {stretch} {profile}": library.spanner(
            G, stretch, seed=7, profile=profile, algorithm=algorithm
        )
        for algorithm, stretch, profile in product(
            (*HUBS, *ALGORITHMS[:3]), (3, 4, 5, 6.5, 9, 99), ("compact", "paper")
        )
        if stretch >= 5 or not algorithm.endswith("5")
    }
    for stretch in (1, 3, 4, 5, 7, 99):
        spanners[f"backend {stretch}"] = nx.spanner(G, stretch, seed=7, backend="localspan")
    return {name: _digest(sorted(map(sorted, H.edges))) for name, H in spanners.items()}


def seeded_builds():
    """The edges that `build` writes from a file whose labels are not in the order of numbers."""
    choices = [*ALGORITHMS, *HUBS, "hubs3 --stretch 6", "hubs5 --stretch 8 --profile paper"]
    digests = {}
    with among_inputs():
        Path("seeded.txt").write_text("".join(f"v{u} v{v}\n" for u, v in seeded_graph()[1]))
        for choice in choices:
            run_json(f"build seeded.txt -o built.txt --seed 7 -a {choice}").check_returncode()
            rows = Path("built.txt").read_text().splitlines()
            digests[choice] = _digest(sorted(sorted(r.split()) for r in rows if r.startswith("v")))
    return digests


def formula_graphs():
    """The starts of some ordered lists of each family, at a small size and a huge one."""
    from localspan.files import open_graph

    digests = {}
    for formula in FORMULAS.split():
        oracle = open_graph(formula).oracle
        vertices = [oracle.n * i // 41 for i in range(41)]
        rows = [[oracle.degree(v), *(oracle.neighbor(v, i) for i in range(12))] for v in vertices]
        digests[formula] = _digest([oracle.n, oracle.max_degree, rows])
    return digests


SEEDED = {
    **{name: partial(seeded_edges, name) for name in (*ALGORITHMS, *HUBS)},
    **{f"{name} at other stretches": partial(seeded_hubs, name) for name in HUBS},
    "spanner": seeded_spanners,
    "choices": seeded_choices,
    "builds": seeded_builds,
    "formulas": formula_graphs,
}
