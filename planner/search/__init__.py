"""The planners: integrated, sequential and fixed."""
