"""What each single failure leaves, by leading its flow round through the residual graph."""

from collections.abc import Iterator

import numpy as np

from mfbp.model.arrays import Ints
from mfbp.solvers.control import Control
from mfbp.solvers.cuts.problem import Problem
from mfbp.solvers.flow import strong_components

# Elements times arcs from which the compiled kernel repays the half second that it takes to load.
WORTH_COMPILED = 3_000_000


def single_failures(
    problem: Problem, elements: Ints, control: Control
) -> Iterator[tuple[int, int | float]]:
    """Each element with the flow that its failure alone leaves, until time is up."""
    # The kernel works in floats, which hold whole numbers exactly up to 2⁵³.
    exact = problem.beyond_any_flow < 2**51 and problem.intact.value < problem.beyond_any_flow
    worth_it = len(elements) * problem.arcs >= WORTH_COMPILED
    residual = _Residual(problem) if exact and worth_it else None
    for element in elements.tolist():
        if control.expired():
            return
        left = residual.without(element) if residual else None
        yield element, problem.flow_after(np.array([element])).value if left is None else left


class _Residual:
    """Residual arc i runs along the problem's arc i, and arc `arcs + i` against it."""

    def __init__(self, problem: Problem) -> None:
        from mfbp.solvers import detours  # loads numba

        self._problem, self._lead_round = problem, detours.lead_round
        self._net = net = problem.intact.net.astype(float)
        capacity = problem.finite_capacity.astype(float)
        # An unlimited arc stays so whatever it carries.
        capacity[problem.unlimited] += problem.beyond_any_flow
        room = np.concatenate([capacity - net, np.where(problem.two_way, capacity, 0) + net])
        tail, head = np.append(problem.tail, problem.head), np.append(problem.head, problem.tail)
        self._graph = detours.arcs_between(problem.nodes, tail, head, room, dust=0.0)
        # A flow's own arc leads back to its start, so a way round needs one strong component.
        part = strong_components(problem.nodes, tail[room > 0], head[room > 0])
        self._no_way_round = part[problem.tail] != part[problem.head]
        self._scratch = detours.scratch_for(self._graph)

    def without(self, element: int) -> int | None:
        """The flow left; None where several of the element's arcs carry flow and some is lost."""
        problem, scratch = self._problem, self._scratch
        arcs = np.array([element])
        if problem.owner is not None or element >= problem.arcs:
            arcs = np.flatnonzero(problem.down(arcs))
        elif self._no_way_round[element]:
            return int(problem.intact.value) - int(abs(self._net[element]))
        scratch.load[:], scratch.closed[:] = 0, False
        scratch.closed[arcs] = scratch.closed[arcs + problem.arcs] = True
        carrying, lost = arcs[self._net[arcs] != 0].tolist(), 0.0
        for arc in carrying:
            start, end = int(problem.tail[arc]), int(problem.head[arc])
            ends = (start, end) if self._net[arc] > 0 else (end, start)
            lost += self._lead_round(self._graph, scratch, *ends, abs(self._net[arc]))
        return None if lost and len(carrying) > 1 else int(problem.intact.value) - int(lost)
