"""`python -m rubrika`, for systems where the `rubrika` command is not on the path."""

from rubrika.cli import main

main()
