"""What those who run a server need: its health, its workers and its queue."""
