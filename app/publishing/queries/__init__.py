"""Reading and writing drafts, revisions and links."""
