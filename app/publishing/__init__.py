"""From a plan to trucking firms: replanning, drafts, the review, revisions and the link."""
