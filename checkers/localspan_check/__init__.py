"""The checks that hold a local algorithm to its specification, and the command line.

The gate puts cases to an implementation and checks properties of its answers, such as agreement
with the specification, stretch, size and probe budgets. `assert_conforms` runs it on an LCA from a
test, and `assert_spanner` on a function that builds a whole spanner. `Declared` holds the bounds
of an LCA that follows none of the specifications. The command `localspan` runs the same gate.

A run passes only if no property fails and its cases could have shown a fault. A run that misses
one of its coverage goals is inconclusive.

One case takes this way through the subpackages:

1. One of the `engines` chooses it, often by a generator of `generate` or of `algorithms`.
2. `run.examine` puts it to the implementation, and runs the checks of `harness` on the answers.
3. If a property fails, `run.shrink` makes the case smaller, and `reports` explains and draws it.
4. `run.verdict` merges its results with those of the other cases, and `cli` prints the verdict.

docs/architecture.md lists all the subpackages, and says where new things go.
"""

TYPE_CHECKING = False  # To load `typing` here would leave a command longer open to an interrupt.

__all__ = ["Declared", "assert_conforms", "assert_spanner"]

if TYPE_CHECKING:
    from localspan_check.conform.assertion import Declared, assert_conforms, assert_spanner
else:
    # These load the whole gate, which most commands do not need.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from localspan_check.conform import assertion

        return getattr(assertion, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
