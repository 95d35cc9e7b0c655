"""What a user's program can see of localspan, as plain data.

`recorded/` holds what these functions gave for the release 8c841ca, and each folder in it what they
gave for a later one. `record.py` pins a new release. Never edit a recording.
"""

import dis
import enum
import hashlib
import inspect
import json
import re
import tempfile
from contextlib import chdir
from importlib import import_module
from itertools import combinations, product
from pathlib import Path

from support import run_main

HERE = Path(__file__).resolve().parent
ALGORITHMS = ("spanner3", "spanner5", "baswana-sen", "k2", "k2-decomposed")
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

RUNS = (
    "check --level quick --algorithm spanner3 --jobs 1",
    "check graph.txt --algorithm baswana-sen --jobs 1",
    f"check --level quick --engine sampled --fail-fast --jobs 1 {WRONG}",
    "run case.json --by spec",
    "run case.json --by local",
    "replay case.json",
    f"replay case.json {WRONG}",
    "errata center-edge",
    "prove classes",
    "prove --list",
    "worst spanner3-size --n 4",
    "vectors",
    "vectors --tapes --algorithm k2",
    "info graph.txt",
    "info missing.txt",
    "query graph.txt 0 1 --explain",
    "build graph.txt --output built.txt",
    "verify graph.txt graph.txt --stretch 3",
    "verify graph.txt path.txt --stretch 3",
    "store graph.txt --output graph.store",
    "scale --tiny --study spanner3-probes --jobs 1",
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
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _keys(inner, f"{path}[]")
    yield f"{path}: {type(value).__name__}"


def json_keys(run):
    """The exit status of a command, and each path in its JSON with the type found there."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.json").write_text(json.dumps(CLIQUE))
        pairs = combinations(range(12), 2)
        Path(folder, "graph.txt").write_text("".join(f"{u} {v}\n" for u, v in pairs))
        Path(folder, "path.txt").write_text("".join(f"{v} {v + 1}\n" for v in range(11)))
        with chdir(folder):
            result = run_main(*run.split(), "--json")
    keys = {key for line in result.stdout.splitlines() for key in _keys(json.loads(line))}
    return {"status": result.returncode, "keys": sorted(keys)}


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
