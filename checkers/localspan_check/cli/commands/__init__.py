"""One module for each subcommand, with a function `command`.

typer makes the options from that function's parameters, and the help from its docstring. The
docstring of `localspan_check.cli` follows one command from its start to its exit status.
"""
