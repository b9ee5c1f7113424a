"""Who may ask what: host names, cross-site requests, sign-in and roles."""
