"""The five pricing steps and the rules of docs/model.md, compiled."""
