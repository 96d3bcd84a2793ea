"""`python -m cmcvalidate`."""

from cmcvalidate.cli.main import main

main()
