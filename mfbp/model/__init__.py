"""The network and its declared attributes, demands, amounts and units, edits, the study."""
