"""What the formats share: decoding, cells, columns, notes, and the rules that make a network."""
