"""A study with the command line's choices laid over it."""

from argparse import Namespace
from dataclasses import replace
from functools import cached_property
from typing import Any

from mfbp.analysis.running import Stop
from mfbp.cli.reading import read_options
from mfbp.errors import InputError, Note
from mfbp.formats.reading import open_source
from mfbp.model.edits import set_risk
from mfbp.model.elements import failure_kinds
from mfbp.model.network import Network
from mfbp.model.study import Question, Study
from mfbp.model.units import slip_of_unit, typed_number


class Request:
    """The file is read when it is first needed. `notes` are printed once the command is done."""

    def __init__(self, args: Namespace, stop: Stop) -> None:
        self.args, self.stop = args, stop
        self.notes: list[str] = []
        self._is_study_file = False

    @cached_property
    def study(self) -> Study:
        """The study, with the flags' terminals, risks, demands and question."""
        args = self.args
        reading = open_source(args.file, read_options(args))
        self._is_study_file = reading.format == "study"
        network, question = _with_risks(reading.study.network, args), self._question(reading.study)
        self.notes += [*reading.notes, *filter(None, [slip_of_unit(question.target, network.unit)])]
        if args.command != "pairs":
            network = network.between(self._flag("source"), self._flag("sink"))
        if args.scale_demands is not None or args.both_ways:
            if not network.demands:
                raise InputError("There are no demands to change. Give them with --demands FILE.")
            scale = 1 if args.scale_demands is None else args.scale_demands
            network = network.with_demands(scale=scale, both_ways=args.both_ways)
        return replace(reading.study, network=network, question=question)

    @cached_property
    def network(self) -> Network:
        """The network to ask about: a study's saved growth is applied."""
        return self.study.grown_network

    @property
    def has_target(self) -> bool:
        """Whether a flag or a study file gave one."""
        flagged = self._flag("phi") is not None or self._flag("at_least") is not None
        return bool(self.study) and (flagged or self._is_study_file)

    @property
    def target(self) -> dict[str, Any]:
        """The keyword argument `phi` or `at_least`."""
        if not self.has_target:
            raise InputError("Give a target: --phi 12, --phi 60% or --at-least 12.")
        return self.study.question.target_argument

    @property
    def limits(self) -> dict[str, Any]:
        """The keyword arguments `time_limit` and `stop`."""
        return {"time_limit": self._flag("time_limit"), "stop": self.stop}

    @property
    def options(self) -> dict[str, Any]:
        """`limits`, `fail`, and `traffic` where it is set."""
        return self.study.question.measure_arguments | self.limits

    def _flag(self, name: str) -> Any:
        return getattr(self.args, name, None)

    def _question(self, study: Study) -> Question:
        args, question = self.args, study.question
        if args.fail is not None:
            question = replace(question, fail=failure_kinds(args.fail))
        for name in ("phi", "at_least"):
            if self._flag(name) is not None:
                question = replace(
                    question, wording=name, target=self._flag(name), use_budget=False
                )
        if args.scale_demands is not None:
            question = replace(question, growth=Question().growth)
        names_a_pair = bool(self._flag("source") or self._flag("sink"))
        if self._flag("traffic") and names_a_pair:
            self.notes.append(Note("With --traffic, --source and --sink play no part."))
        saved = question.traffic and (self._is_study_file or args.command == "convert")
        traffic = bool(self._flag("traffic")) or (saved and not names_a_pair)
        return replace(question, traffic=traffic and args.command != "pairs")


def _with_risks(network: Network, args: Namespace) -> Network:
    for kind in ("node", "group"):
        for field in ("cost", "protection_cost"):
            for name, text in getattr(args, f"{kind}_{field}"):
                value = typed_number(text, f"The {field.replace('_', ' ')} of a {kind}")
                network = set_risk(network, kind, name, **{field: value})
        for name in getattr(args, f"protect_{kind}"):
            network = set_risk(network, kind, name, protected=True)
    return network
