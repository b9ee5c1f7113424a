"""A study's results as JSON, CSV and charts, for the commands, the API and the pages."""
