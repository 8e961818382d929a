"""The views of the Resilience page."""
