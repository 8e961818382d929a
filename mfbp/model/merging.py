"""Carrying a user's edits over to a study whose file has been read again in another way."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from mfbp.model import edits
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.risks import DEFAULT_RISK, Risk
from mfbp.model.study import Scenario, Study
from mfbp.model.units import BIT_RATES, convert


def with_edits(before: Study, edited: Study, fresh: Study) -> tuple[Study, int]:
    """`fresh` with all that was changed from `before` to `edited`, and how many changes were lost.

    A change is lost when its link or node is not in `fresh`.
    """
    if _was_converted(before.network, fresh.network):
        before, edited = (_in_unit(study, fresh.network.unit) for study in (before, edited))
    old, now, new = before.network, edited.network, fresh.network
    lost, ids = 0, {}
    if old.table.digest != now.table.digest or old.nodes != now.nodes or edited.scenarios:
        ids = _same_links(old, new)
        for was, name in _renamed_nodes(old, now).items():
            old = edits.rename_node(old, was, name)
            new = (
                edits.rename_node(new, was, name)
                if was in new.index and name not in new.index
                else new
            )
        new = edits.remove_nodes(
            new, [n for n in old.nodes if n not in now.index and n in new.index]
        )
        added = [name for name in now.nodes if name not in old.index and name not in new.index]
        new, lost = _with_link_edits(old, now, edits.add_nodes(new, dict.fromkeys(added)), ids)
    new = _with_other_edits(old, now, new)
    scenarios = tuple(_fitted(scenario, new, ids) for scenario in edited.scenarios)
    lost += sum(map(_size, edited.scenarios)) - sum(map(_size, scenarios))
    question = edited.question
    if bool(now.demands) != bool(new.demands):
        question = replace(question, traffic=fresh.question.traffic)
    description = (fresh if edited.description == before.description else edited).description
    return Study(new, question, scenarios, description), lost


def _was_converted(old: Network, new: Network) -> bool:
    """Whether the capacities are the same in another unit, and were not just relabelled."""
    if old.unit == new.unit or not {old.unit, new.unit} <= BIT_RATES.keys():
        return False
    before, after = old.table.capacity.total(), new.table.capacity.total()
    return bool(convert(before, old.unit, new.unit) == after)


def _in_unit(study: Study, unit: str) -> Study:
    def converted(value: Any) -> Any:
        return convert(value, study.network.unit, unit)

    scenarios = tuple(
        replace(
            scenario,
            capacities=tuple((link, converted(value)) for link, value in scenario.capacities),
            added_links=tuple(
                replace(x, capacity=converted(x.capacity)) for x in scenario.added_links
            ),
        )
        for scenario in study.scenarios
    )
    return replace(study, network=edits.in_unit(study.network, unit), scenarios=scenarios)


def _same_links(old: Network, new: Network) -> dict[str, str | None]:
    """Each old link's new id: its own, or if all ids changed, that of the same ends in turn."""

    def keys(network: Network, by_id: bool) -> dict[object, str]:
        seen: Counter[object] = Counter()
        found: dict[object, str] = {}
        for link in network.links():
            ends = frozenset((link.source, link.target))
            seen[ends] += 1
            found[ends, link.id if by_id else seen[ends]] = link.id
        return found

    by_id = not keys(old, True).keys().isdisjoint(keys(new, True))
    new_ids = keys(new, by_id)
    return {link_id: new_ids.get(key) for key, link_id in keys(old, by_id).items()}


def _renamed_nodes(old: Network, now: Network) -> dict[str, str]:
    """A node that is gone was renamed if a new one has taken its place at its links."""
    was = {link.id: link for link in old.links()}
    renamed = {
        getattr(was[link.id], end): getattr(link, end)
        for link in now.links()
        for end in ("source", "target")
        if link.id in was
        and getattr(was[link.id], end) not in now.index
        and getattr(link, end) not in old.index
    }
    return {gone: name for name, gone in {name: gone for gone, name in renamed.items()}.items()}


def _differences(before: object, after: object) -> dict[str, Any]:
    return {name: value for name, value in vars(after).items() if value != vars(before)[name]}


def _with_link_edits(
    old: Network, now: Network, new: Network, ids: Mapping[str, str | None]
) -> tuple[Network, int]:
    was, edited = ({link.id: link for link in network.links()} for network in (old, now))
    links: dict[str | None, Link] = {link.id: link for link in new.links()}
    lost = 0
    for link_id, link in list(was.items()):
        after = edited.get(link_id)
        # A new link may have been given the id of one that was removed.
        if after is None or (after.source, after.target) != (link.source, link.target):
            links.pop(ids[link_id], None)
            del was[link_id]
        elif changes := _differences(link, edited[link_id]):
            if ids[link_id] in links:
                links[ids[link_id]] = replace(links[ids[link_id]], **changes)
            else:
                lost += 1
    added = [
        replace(link, id="") if link_id in links else link
        for link_id, link in edited.items()
        if link_id not in was
    ]
    bare = edits.remove_links(new, np.arange(new.link_count))
    return edits.add_links(bare, [*links.values(), *added]), lost


def _merged_risks(
    old: Mapping[str, Risk], now: Mapping[str, Risk], new: Mapping[str, Risk], owners: Iterable[str]
) -> dict[str, Risk]:
    risks = dict(new)
    for name in (old.keys() | now.keys()) & set(owners):
        changes = _differences(old.get(name, DEFAULT_RISK), now.get(name, DEFAULT_RISK))
        risks[name] = replace(risks.get(name, DEFAULT_RISK), **changes)
    return risks


def _with_other_edits(old: Network, now: Network, new: Network) -> Network:
    def point(network: Network, name: str) -> edits.Point:
        x, y = network.positions[network.index[name]].tolist()
        return x, y

    if now.geographic == new.geographic:
        # A node that the file does not place stays where it was drawn.
        moved = {
            name: point(now, name)
            for name in now.nodes
            if name in new.index
            and not np.isnan(point(now, name)[0])
            and (
                name not in old.index
                or point(now, name) != point(old, name)
                or np.isnan(point(new, name)[0])
            )
        }
        new = edits.move_nodes(new, moved)
    if (now.sources or now.sinks) and now.roles.keys() <= new.index.keys():
        new = replace(new, sources=now.sources, sinks=now.sinks)
    if old.demands.without_nodes(set(old.nodes) - set(now.nodes)).digest != now.demands.digest:
        new = replace(new, demands=now.demands.without_nodes(set(now.nodes) - set(new.nodes)))
    return replace(
        new,
        name=new.name if now.name == old.name else now.name,
        unit=new.unit if now.unit == old.unit else now.unit,
        node_risks=_merged_risks(old.node_risks, now.node_risks, new.node_risks, new.nodes),
        group_risks=_merged_risks(old.group_risks, now.group_risks, new.group_risks, new.groups),
    )


def _size(scenario: Scenario) -> int:
    return sum(len(changes) for name, changes in vars(scenario).items() if name != "name")


def _fitted(scenario: Scenario, network: Network, ids: Mapping[str, str | None]) -> Scenario:
    """The scenario under the new ids, without what names something that is gone."""
    added = tuple(x for x in scenario.added_links if {x.source, x.target} <= network.index.keys())
    known = {*network.table.ids.to_pylist(), *(link.id for link in added)}

    def renumbered(rows: Iterable[tuple[Any, ...]]) -> Any:
        moved = ((ids.get(link, link), *rest) for link, *rest in rows)
        return tuple(row for row in moved if row[0] in known)

    return replace(
        scenario,
        failed_links=tuple(link for (link,) in renumbered(zip(scenario.failed_links))),
        failed_nodes=tuple(name for name in scenario.failed_nodes if name in network.index),
        failed_groups=tuple(name for name in scenario.failed_groups if name in network.groups),
        capacities=renumbered(scenario.capacities),
        added_links=added,
        link_changes=renumbered(scenario.link_changes),
    )
