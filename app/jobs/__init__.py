"""Work that outlasts a request: the queue, the workers and the life of a job."""
