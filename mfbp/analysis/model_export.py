"""The blocker's compact model as a file for another solver, for one pair or for all traffic."""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from mfbp.analysis.formulation import formulate
from mfbp.analysis.plain_model import blocking_target, failure_key, model_file, plain_model
from mfbp.analysis.traffic import TrafficMeasure, formulate_traffic
from mfbp.formats.graphs import AnyNetwork
from mfbp.model.amounts import Numeric, from_fraction, plain
from mfbp.model.arrays import total
from mfbp.model.elements import Elements
from mfbp.solvers.control import Control
from mfbp.solvers.rows import weighted
from mfbp.solvers.traffic.ilp import traffic_model

# Another solver's tolerance would blur "less than D" with "D", so the row asks for this share less.
STRICT_MARGIN = Fraction(1, 10**5)


def model_text(
    network: AnyNetwork,
    suffix: str,
    phi: Numeric | None = None,
    *,
    at_least: Numeric | None = None,
    traffic: bool = False,
    fail: str | Iterable[str] = "links",
    unit_costs: bool = False,
) -> str:
    """The model in the format of `suffix`, ".lp" or ".mps". The rest is as for `solve`."""
    if traffic:
        return _traffic_text(formulate_traffic(network, fail, unit_costs), phi, at_least, suffix)
    formulation = formulate(network, fail=fail, unit_costs=unit_costs)
    return plain_model(formulation, phi, at_least).text(suffix)


def _traffic_text(
    measure: TrafficMeasure, phi: Numeric | None, at_least: Numeric | None, suffix: str
) -> str:
    target, network, arrays = (
        blocking_target(measure, phi, at_least),
        measure.network,
        measure.arrays,
    )
    problem = arrays.problem
    model = traffic_model(problem, ~measure.many.protected, Control())
    costs = network.numbering.amounts("cost").floats()
    model.lp.setObjective(
        weighted([(x, 1.0 if measure.unit_costs else costs[e]) for e, x in model.x.items()])
    )
    offered = total(problem.size) * arrays.unit
    most = Fraction(target.phi or 0)
    if target.at_least is not None:
        most = max(Fraction(0), Fraction(target.at_least) - STRICT_MARGIN * offered)
    most = min(most, (problem.beyond_any_flow - 1) * arrays.unit)
    unit = Fraction(10) ** max(0, len(str(int(offered))) - 5)
    row = model.carried_times(float(arrays.unit / unit))
    model.lp.addConstraint(row <= float((most - offered) / unit), "target")
    numbers = list(model.x)
    key = [
        "x: fails. mu: a link direction's price. gamma_t_v: node v's distance from destination t.",
        "The target row is carried traffic less the sum of the demands, "
        f"in units of {plain(from_fraction(unit))}.",
        *failure_key(Elements(network, np.array(numbers, dtype=np.int64)), numbers),
        *(f"node {number}: {name!a}" for number, name in enumerate(network.nodes, start=1)),
    ]
    return model_file(model.lp, key, suffix)
