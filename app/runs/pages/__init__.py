"""The pages that watch a run and announce its windows."""
