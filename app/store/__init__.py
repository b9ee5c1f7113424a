"""Tables and queries. Functions here take a session; whoever opened it commits it."""
