"""The checks that hold a local algorithm to its specification, and the command line."""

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
