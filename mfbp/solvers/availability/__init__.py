"""How likely a target is to be missed: a search over boxes of states, and what judges a box."""
