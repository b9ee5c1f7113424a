"""`python -m app.cli`, which is how the server starts its workers."""

from app.cli.main import main

main()
