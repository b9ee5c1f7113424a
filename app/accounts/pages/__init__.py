"""Signing in, one's own account, and the admin's list. app.accounts.roles says who sees each."""
