"""The product around the planner: pages, API, storage, jobs and command line."""
