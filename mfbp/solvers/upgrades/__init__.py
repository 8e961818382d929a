"""The cheapest modules of capacity that keep a target after any K failures."""
