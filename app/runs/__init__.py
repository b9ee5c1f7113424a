"""One press of Plan: its job, its progress and its plans. A run is handed all its inputs."""
