"""Small files typed in place, and what is read from them."""

import mfbp

DIAMOND = [("s", "a", 7), ("s", "b", 5), ("a", "b", 2), ("a", "t", 4), ("b", "t", 9)]


def read(text, **options):
    return mfbp.read(text.encode(), **options)


def arcs(network):
    return [(x.source, x.target, x.capacity) for x in network.links()]


def lines(form, links=DIAMOND, between="\n"):
    return between.join(form.format(*link) for link in links)


def said(network):
    return " ".join(network.notes)
