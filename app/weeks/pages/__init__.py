"""The pages that upload a file and edit a call."""
