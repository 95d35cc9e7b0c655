"""Every implementation that is wrong on purpose, with the properties that it must be seen to break.

The properties are stated here and in the mutants' own source, and never taken from a run. So a
mutant that starts to crash by accident fails its test, even after the cases are searched anew.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from runpy import run_path

import ports
from localspan.implementations import implementation_named
from localspan_check.conform.client import Client
from localspan_check.conform.in_process import InProcess
from localspan_check.harness.implementation import REFERENCE
from localspan_check.harness.level import Level
from localspan_check.mutants import MUTANTS
from localspan_check.run.large_cases import families_of
from plugins.installing import PARTER

CRASHES = {"probes_past_last_vertex": r"probed vertex \d+", "exits_quietly": "SystemExit: 0"}
"""The built-in mutants that give no answer, each with a pattern for the reason."""

PARTER_VARIANTS = {
    "parter3": {
        "AnyNeighbourIsACenter": "agreement",
        "IgnoresBlocks": "agreement",
        "TrustsTheSample": "rule",
        "ReadsForEachCenter": "probes",
    },
    "parter5": {
        "RepresentedMembers": "agreement",
        "HeavyLowCenters": "agreement",
        "NeverRelays": "agreement",
        "WholeClusters": "agreement",
        "RereadsClusters": "probes",
    },
}


@dataclass(frozen=True)
class Mutant:
    """A wrong implementation of one algorithm, and the search that must catch it."""

    name: str
    algorithm: str
    wrong: Callable
    """Makes the implementation."""
    right: Callable
    """Makes the implementation that differs from it only by the fault."""
    breaks: tuple[str, ...]
    level: Level = Level.QUICK
    engines: tuple[str, ...] = ("sampled",)
    family: str = ""
    """If it lacks an optimisation: the family of large cases on which it must break a budget."""
    crash: str = ""
    """If the fault is a crash: a pattern for the message of that crash and no other."""

    def __str__(self):
        return f"{self.algorithm}-{self.name}"


def built_in():
    """The copies of the reference with one fault each."""
    return [_built_in(name, wrong) for name, wrong in MUTANTS.items()]


def _built_in(name, wrong):
    (algorithm,) = wrong.algorithms
    breaks = (wrong.breaks, "agreement") if wrong.gives_wrong_answers else (wrong.breaks,)
    common = (name, algorithm, lambda: wrong, lambda: REFERENCE)
    for family in families_of(algorithm):
        if wrong.procedure(algorithm) in family.optimisations.values():
            return Mutant(*common, (), engines=("large",), family=family.name)
    return Mutant(
        *common, tuple(dict.fromkeys(breaks)), Level.STANDARD, crash=CRASHES.get(name, "")
    )


def _port(name, algorithm, wrong, right, engines=("large", "sampled")):
    breaks, crash = ports.symptom(name)
    return Mutant(name, algorithm, wrong, right, (breaks,), engines=engines, crash=crash)


def python_ports():
    return [
        _port(
            wrong.__name__,
            algorithm,
            partial(InProcess, wrong),
            partial(InProcess, ports.right_port(algorithm)),
            getattr(wrong, "engines", ("large", "sampled")),
        )
        for algorithm, wrong in ports.wrong_ports()
    ]


def cpp_ports():
    """The client is compiled when the first of them is made."""

    def client(*environment):
        return Client(["env", *environment, ports.cpp_client()])

    return [
        _port(fault, algorithm, partial(client, f"FAULT={fault}"), client)
        for fault, algorithm in ports.CPP_FAULTS.items()
    ]


@cache
def parter_classes():
    """The wrong variants of examples/parter, which must be installed."""
    names = run_path(str(PARTER / "wrong_variants.py"), run_name="wrong_variants")
    return {
        name: variant
        for name, variant in names.items()
        if getattr(variant, "__module__", "") == "wrong_variants"
    }


def plugin_variants():
    return [
        Mutant(
            name,
            algorithm,
            lambda name=name: InProcess(parter_classes()[name]),
            lambda algorithm=algorithm: InProcess(implementation_named(algorithm).procedure),
            (breaks,),
        )
        for algorithm, variants in PARTER_VARIANTS.items()
        for name, breaks in variants.items()
    ]


def every_mutant():
    return [*built_in(), *python_ports(), *cpp_ports(), *plugin_variants()]
