"""The part of a blocker problem that is still undecided, and the ways to shrink it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mfbp.model.arrays import Ints, Mask, largest, wide_enough
from mfbp.solvers.cuts.problem import Problem
from mfbp.solvers.flow import strong_components

SOURCE, SINK = 0, 1


@dataclass(frozen=True, eq=False)
class Core:
    """Directed arcs between merged nodes. A two-way link is two arcs: a cut crosses only one.

    An arc that must be kept and must be blocked is one that no cut may cross.
    """

    nodes: int
    tail: Ints
    head: Ints
    capacity: Ints  # 0 where it must be blocked
    cost: Ints  # 0 where it must be kept
    must_block: Mask
    must_keep: Mask
    origin: Ints  # the problem's arc

    @classmethod
    def of(cls, problem: Problem, phi: int, cutoff: int) -> tuple["Core", Ints]:
        """The core for plans that cost less than `cutoff`, and each problem node's place in it."""
        must_block = problem.unlimited | (problem.capacity > phi)
        must_keep = problem.protected | (problem.cost >= cutoff)
        ahead = np.flatnonzero(problem.unlimited | (problem.capacity > 0))
        back = ahead[problem.two_way[ahead]]
        origin = np.concatenate([ahead, back])
        tail = np.concatenate([problem.tail[ahead], problem.head[back]])
        head = np.concatenate([problem.head[ahead], problem.tail[back]])

        solid = (must_block & must_keep)[origin]
        label = merge_labels(problem.nodes, tail[solid], head[solid], problem.source, problem.sink)
        tail, head = label[tail], label[head]
        useful = _can_cross(tail, head)
        origin = origin[useful]
        must_block, must_keep = must_block[origin], must_keep[origin]
        capacity = np.where(must_block, 0, problem.capacity[origin])
        cost = np.where(must_keep, 0, problem.cost[origin])
        core = cls(
            largest(label) + 1,
            tail[useful],
            head[useful],
            wide_enough(capacity),
            wide_enough(cost),
            must_block,
            must_keep,
            origin,
        )
        return core, label

    def merged(self, label: Ints) -> "Core":
        tail, head = label[self.tail], label[self.head]
        arcs = _can_cross(tail, head)
        return Core(
            largest(label) + 1,
            tail[arcs],
            head[arcs],
            self.capacity[arcs],
            self.cost[arcs],
            self.must_block[arcs],
            self.must_keep[arcs],
            self.origin[arcs],
        )

    def sealed(self, arcs: Mask) -> "Core":
        """The same core, where no cut may cross these arcs."""
        return replace(
            self,
            capacity=np.where(arcs, 0, self.capacity),
            cost=np.where(arcs, 0, self.cost),
            must_block=self.must_block | arcs,
            must_keep=self.must_keep | arcs,
        )

    def leaving(self, side: Mask) -> Ints:
        return np.flatnonzero(side[self.tail] & ~side[self.head])

    @cached_property
    def edges(self) -> tuple[Ints, Ints, Ints]:
        """The node pairs (low, high) that arcs join, and each arc's slot: 2·pair, +1 if downward.

        Flows run on the pairs. Merging leaves thousands of parallel arcs, and their joint residual
        capacity contracts far more than each arc's own would.
        """
        low, high = np.minimum(self.tail, self.head), np.maximum(self.tail, self.head)
        keys = low.astype(np.int64) * self.nodes + high
        if self.nodes**2 <= 16 * len(keys):
            used = np.zeros(self.nodes**2, dtype=bool)
            used[keys] = True
            pairs, pair = np.flatnonzero(used), (np.cumsum(used) - 1)[keys]
        else:
            pairs, pair = np.unique(keys, return_inverse=True)
        return pairs // self.nodes, pairs % self.nodes, 2 * pair + (self.tail > self.head)

    def as_problem(self) -> Problem:
        return Problem(
            nodes=self.nodes,
            source=SOURCE,
            sink=SINK,
            tail=self.tail,
            head=self.head,
            two_way=np.zeros(len(self.tail), dtype=bool),
            capacity=self.capacity,
            unlimited=self.must_block,
            cost=self.cost,
            protected=self.must_keep,
        )


def _can_cross(tail: Ints, head: Ints) -> Ints:
    return np.flatnonzero((tail != head) & (tail != SINK) & (head != SOURCE))


def merge_labels(nodes: int, tail: Ints, head: Ints, source: int, sink: int) -> Ints:
    """New node numbers, given arcs that say "if my tail is in U, so is my head".

    Nodes that imply each other merge. Every node implies the source and the sink implies every
    node, so one pass also finds what must join either. All zeros means that no cut is left.
    """
    if not len(tail):
        component = np.arange(nodes)
    else:
        everyone = np.arange(nodes)
        component = strong_components(
            nodes,
            np.concatenate([tail, everyone, np.full(nodes, sink)]),
            np.concatenate([head, np.full(nodes, source), everyone]),
        )
    if component[source] == component[sink]:
        return np.zeros(nodes, dtype=np.int32)
    inner = np.ones(largest(component) + 1, dtype=bool)
    inner[component[[source, sink]]] = False
    number = np.cumsum(inner, dtype=np.int32) + 1
    number[component[source]], number[component[sink]] = SOURCE, SINK
    return np.asarray(number[component])


def fixing(nodes: int, node: int, terminal: int) -> Ints:
    """New node numbers that merge one node into a terminal."""
    label = np.arange(nodes, dtype=np.int32)
    label[node + 1 :] -= 1
    label[node] = terminal
    return label


def merged_side(side: Mask, label: Ints) -> Mask:
    """A cut of the merged nodes that follows `side` wherever the merge allows."""
    merged = np.zeros(largest(label) + 1, dtype=bool)
    merged[label[side]] = True
    merged[SOURCE], merged[SINK] = True, False
    return merged
