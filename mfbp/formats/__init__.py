"""Reading and writing files.

Each reader turns bytes into a `Draft` of plain text, and `interpret` turns it into a network,
so column names, numbers, units and missing values follow one set of rules in every format.
"""
