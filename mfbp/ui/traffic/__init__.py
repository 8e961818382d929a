"""The Traffic page: loads, the demands on a link, the paths of a demand, and metrics."""
