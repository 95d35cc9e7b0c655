"""`python -m localspan_check` is the `localspan` command."""

from localspan_check.cli.main import main

if __name__ == "__main__":
    main()
