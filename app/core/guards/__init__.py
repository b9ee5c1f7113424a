"""The checks on every request that need no account. Sign-in is in app.accounts.guard."""
