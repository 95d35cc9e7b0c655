"""A second solver, cvc5, confirms each script that `localspan prove --export` writes.

It fails if cvc5 finds a model, or does not finish a script that docs/evidence/proofs.md does
not name.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import cvc5

from localspan_check.paper.obligations import select, smtlib

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "evidence" / "proofs.md"
STRATEGIES = (
    {},
    {"full-saturate-quant": "true"},
    {"enum-inst-interleave": "true", "enum-inst": "true", "user-pat": "use"},
    {"mbqi": "true"},
    {"full-saturate-quant": "true", "user-pat": "ignore"},
)
LIMITS = (30_000, 300_000)
"""In cvc5's resource units, so that the load of the machine decides nothing."""


def answer(script: str) -> str:
    """The first verdict that any strategy of cvc5 reaches on a script, or "unknown"."""
    for limit in LIMITS:
        for options in STRATEGIES:
            solver = cvc5.Solver(cvc5.TermManager())
            for name, value in {**options, "rlimit": str(limit), "verbosity": "-1"}.items():
                solver.setOption(name, value)
            parser = cvc5.InputParser(solver)
            parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "script")
            said = ""
            while not (command := parser.nextCommand()).isNull():
                said += command.invoke(solver, parser.getSymbolManager())
            if said.strip() in ("sat", "unsat"):
                return said.strip()
            if not said.startswith("unknown"):
                raise RuntimeError(said)
    return "unknown"


def main() -> int:
    scripts = {
        name: text for one in select(sys.argv[1:]) for name, text in smtlib(one.name).items()
    }
    with ProcessPoolExecutor() as pool:
        answers = dict(zip(scripts, pool.map(answer, scripts.values()), strict=True))
    left = {name: said for name, said in answers.items() if said != "unsat"}
    print(f"cvc5 confirms {len(scripts) - len(left)} of {len(scripts)} scripts.")
    for name, said in left.items():
        print(f"{said}: {name}")
    manual = MANUAL.read_text()
    return int(any(said == "sat" or f"`{name}`" not in manual for name, said in left.items()))


if __name__ == "__main__":
    sys.exit(main())
