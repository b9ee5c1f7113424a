"""The JSON that the tables hold. What a release has stored must stay readable."""
