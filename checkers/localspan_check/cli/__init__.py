"""The `localspan` command.

Each subcommand is a module of `commands` with one function, `command`. It reads its options, calls
the library or the gate, and prints. The other modules hold what several subcommands share, such as
`options`, `output`, `progress` and, for those that run the gate, `gating` and `clients`.

The exit status can always be trusted. 0 means that all holds, 1 that a property is violated, 2 bad
input or usage, and 3 an inconclusive run. Only a subcommand chooses 0, 1 or 3. An environment error
or a bug gives 4, an interrupt 130 and a closed pipe 141, so none of these can pass for a verdict.
Results go to standard output and all else to standard error, and no error prints a traceback.

`localspan check --level quick` runs through these layers, each of which loads the next:

1. `main` catches an interrupt from the first moment. It and `interrupts` load outside that guard,
   so they import nothing that Python has not loaded already.
2. `exit_status` turns any other exception into one line and a status. It needs only the standard
   library, so it can also report a broken installation or a lack of memory.
3. `application` loads typer and the one subcommand that was named, which keeps start-up quick.
4. `commands.check` plans the run, and `gating` carries it out, writes the reports and prints the
   verdict. It ends by raising `typer.Exit` with the verdict's status.

To add a subcommand, add its module to `commands` and its name to `application.COMMANDS`. Import z3,
scipy, matplotlib and Hypothesis inside functions, since `--help` loads every subcommand.
"""
