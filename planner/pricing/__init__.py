"""The five pricing steps and the rules of docs/programmer/model.md, compiled.

The application uses none of it directly.
"""
