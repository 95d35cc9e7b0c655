"""Ports of the algorithms, written by a model from the docs alone, and faults put into them.

Each `ALGORITHM.py` has a right class, and each `faults_ALGORITHM.py` subclasses with a fault each.
hubs3 and hubs5 share theirs.
`cpp/` is a client with no optional capability. It is right, unless `FAULT` names one of its faults.
"""

import atexit
import shutil
import subprocess
from functools import cache
from importlib import import_module
from pathlib import Path
from tempfile import mkdtemp

IN_CPP = ("spanner3", "spanner5", "baswana-sen", "k2", "k2-decomposed")
PORTED = (*IN_CPP, "hubs3", "hubs5")
CPP_FAULTS = {
    "CppDegreeInShort": "spanner3",
    "CppCenterMask64": "spanner3",
    "CppIndexByReadingList": "spanner3",
    "CppSampleInUnsigned": "spanner5",
    "CppEdgeKeyInInt": "spanner5",
    "CppBucketFromWholeList": "spanner5",
    "CppClusterInUint16": "baswana-sen",
    "CppLevelInInt8": "baswana-sen",
    "CppRankInFloat": "k2",
    "CppLayerBuffer256": "k2",
    "CppNoBallCutOff": "k2",
    "CppBlockLengthInUint8": "k2-decomposed",
    "CppColoursWholeLists": "k2-decomposed",
}

COSTLY = {
    "RereadsListEachRound": "probes",
    "ProbesDegreeInLoopCondition": "probes",
    "FetchesListsWithinKHops": "probes",
    "ForgetsHubs": "probes",
    "ScansAtLastStep": "probes",
    "ClimbsFromAllNeighbors": "probes",
    "ChecksBallAfterSearch": "probes",
    "FindsParentFromCenter": "all-neighbors",
    "CountsWholeSubtrees": "all-neighbors",
    "WeighsEveryChild": "all-neighbors",
    "CountsWholeSiblings": "all-neighbors",
    "ColoursWholeLists": "probes",
    "BuildsWholeCells": "probes",
    "BuildsWholeComponent": "probes",
    "ReadsListForCenters": "probes",
    "ScansFromListStart": "probes",
    "FindsAllCentersOfWitnesses": "probes",
    "ProbesCentersOfLowerClasses": "probes",
    "ReadsListToSample": "probes",
    "ReadsListsOfHeavyCandidates": "probes",
    "RereadsClustersForEachPair": "probes",
    "TestsPairsOfWholeClusters": "probes",
    "CppIndexByReadingList": "probes",
    "CppBucketFromWholeList": "probes",
    "CppNoBallCutOff": "probes",
    "CppColoursWholeLists": "probes",
    # These four compute a wrong value, which first shows as a walk that the budget does not allow.
    "ClassByLog2f": "probes",
    "EightClasses": "probes",
    "AnchoredAreAbove": "probes",
    "StrideInUint16": "probes",
}
"""The faults that the gate catches by their cost, each with the budget that it breaks."""

CRASHES = {
    # The cache gives another vertex's degree, so a list is read past its end.
    "UntaggedDegreeCache": r"LookupError: the list of \d+ has no position \d+ \(in neighbor,",
    "PickArray32": r"IndexError: .* \(in picks, faults_baswana_sen.py",
    "RecursesOverRounds": "RecursionError",
    "RecursiveSubtree": "RecursionError",
    # In these two, an edge is missing from a list of its own colour, and is then looked for there.
    "BlockByReciprocal": r"StopIteration: .*\(in keeps_link,",
    "ColourListBuffer32": r"ValueError: .* not in list \(in halves,",
}
"""The faults that make a query raise an error, each with a pattern for that error."""


def _module_and_class(algorithm):
    shared = {"hubs3": ("hubs", "Port3"), "hubs5": ("hubs", "Port5")}
    return shared.get(algorithm, (algorithm.replace("-", "_"), "Port"))


def right_port(algorithm):
    module, name = _module_and_class(algorithm)
    return getattr(import_module(f"ports.{module}"), name)


def wrong_ports():
    """Each with its algorithm."""
    found = []
    for algorithm in PORTED:
        module = import_module(f"ports.faults_{_module_and_class(algorithm)[0]}")
        classes = (own for own in vars(module).values() if isinstance(own, type))
        right = right_port(algorithm)
        found += [(algorithm, c) for c in classes if issubclass(c, right) and c is not right]
    return found


def symptom(fault):
    """The property that a fault breaks, and a pattern for its message if it is a crash."""
    if fault in CRASHES:
        return "answers", CRASHES[fault]
    return COSTLY.get(fault, "agreement"), ""


@cache
def cpp_client():
    """The path of the C++ client, which is compiled once in each process that needs it."""
    folder = mkdtemp()
    atexit.register(shutil.rmtree, folder)
    source, program = Path(__file__).with_name("cpp") / "main.cpp", f"{folder}/client"
    subprocess.run(["g++", "-std=c++17", "-O0", "-o", program, source], check=True)
    return program
