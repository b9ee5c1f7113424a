"""The pages for studies."""
