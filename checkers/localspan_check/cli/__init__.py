"""The `localspan` command: one module for each subcommand."""
