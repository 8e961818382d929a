"""A study with the command line's choices laid over it."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from mfbp.analysis.running import Stop
from mfbp.errors import InputError
from mfbp.formats.shared.interpret import Reading
from mfbp.model.edits import set_risk
from mfbp.model.elements import failure_kinds
from mfbp.model.network import Network
from mfbp.model.units import slip_of_unit, typed_number


class Request:
    def __init__(self, args: Namespace, reading: Reading, stop: Stop) -> None:
        self.args = args
        question = reading.study.question
        if args.fail is not None:
            question = replace(question, fail=failure_kinds(args.fail))
        self.has_target = reading.format == "study"
        for name in ("phi", "at_least"):
            if (value := getattr(args, name, None)) is not None:
                question = replace(question, wording=name, target=value, use_budget=False)
                self.has_target = True
        self.network = _with_risks(reading.study.network, args)
        self.notes = [
            *reading.notes,
            *filter(None, [slip_of_unit(question.target, self.network.unit)]),
        ]
        if args.command != "pairs":
            self.network = self.network.between(args.source, args.sink)
        self.study = replace(reading.study, network=self.network, question=question)
        self.limits: dict[str, Any] = {
            "time_limit": getattr(args, "time_limit", None),
            "stop": stop,
        }
        self.options = {"fail": question.fail, **self.limits}

    @property
    def target(self) -> dict[str, Any]:
        if not self.has_target:
            raise InputError("Give a target: --phi 12, --phi 60% or --at-least 12.")
        return self.study.question.target_argument


def _with_risks(network: Network, args: Namespace) -> Network:
    for kind in ("node", "group"):
        for field in ("cost", "protection_cost"):
            for name, text in getattr(args, f"{kind}_{field}"):
                value = typed_number(text, f"The {field.replace('_', ' ')} of a {kind}")
                network = set_risk(network, kind, name, **{field: value})
        for name in getattr(args, f"protect_{kind}"):
            network = set_risk(network, kind, name, protected=True)
    return network
