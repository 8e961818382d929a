"""The cut engine: failures that lower the maximum flow between one source and one sink."""
