"""From a plan to trucking firms: its basis, drafts, the review, and the revision."""
