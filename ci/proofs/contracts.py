"""CrossHair checks each trusted function against its contract. See docs/evidence/proofs.md.

Only "confirmed over all paths" counts. A function that has changed since its last check is refused
by the proofs until this passes with --accept, which records its new digest beside the contract.
"""

import argparse
import inspect
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import symbolic_calls
from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.options import AnalysisKind, AnalysisOptionSet
from crosshair.statespace import MessageType

from localspan_check.algorithms.registry import ENTRIES
from localspan_check.prover.symbolic.source import digest

CONTRACTS = {contract.name: contract for entry in ENTRIES.values() for contract in entry.contracts}
OPTIONS = AnalysisOptionSet(
    analysis_kind=[AnalysisKind.PEP316],
    per_condition_timeout=1200,
    per_path_timeout=60,
    max_uninteresting_iterations=sys.maxsize,
    report_all=True,
)


def fault(name: str) -> str | None:
    """What CrossHair has against a contract, or None if it confirms the contract."""
    start = time.process_time()
    messages = run_checkables(analyze_function(getattr(symbolic_calls, name), OPTIONS))
    failures = [report.message for report in messages if report.state is not MessageType.CONFIRMED]
    result = "; ".join(failures) or (None if messages else "nothing was checked")
    print(f"{name}: {result or 'confirmed'} ({time.process_time() - start:.0f} s)", flush=True)
    return result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"some of {', '.join(CONTRACTS)}")
    parser.add_argument("--accept", action="store_true")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(CONTRACTS):
        parser.error(f"no contract is named {', '.join(unknown)}")
    names, failed = arguments.names or [*CONTRACTS], False
    with ProcessPoolExecutor() as pool:
        faults = list(pool.map(fault, names))
    for name, failure in zip(names, faults, strict=True):
        contract = CONTRACTS[name]
        current = digest(contract.function, contract.holds)
        if failure:
            failed = True
        elif arguments.accept:
            path = Path(inspect.getfile(contract.holds))
            path.write_text(path.read_text().replace(f'"{contract.digest}"', f'"{current}"'))
        elif current != contract.digest:
            print(f"{name} has changed; run this with --accept")
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
