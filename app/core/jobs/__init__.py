"""Work that outlasts a request: the life of a job, and the workers."""
