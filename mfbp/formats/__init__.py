"""Reading and writing files.

Each format's module turns bytes into a `Draft`, which is tables of plain text, and `registry` lists
them all. `shared/interpret` turns drafts into a network, so column names, numbers, units and
missing values follow one set of rules in every format.
"""
