"""Changing a study's network so that its scenarios keep their meaning."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.study import Scenario, Study


def kept(study: Study, scenario: Scenario) -> Study:
    """The study with a scenario's changes made for good. Its added links get ordinary ids.

    Each saved scenario loses what has now happened anyway: a link that is added or removed is not
    added or failed a second time.

    >>> more = Scenario("more", added_links=[Link("s", "t", 5, id="new 1")])
    >>> after = kept(Study(Network.from_links([("s", "t", 4)]), scenarios=(more,)), more)
    >>> [link.id for link in after.network.links()], after.scenarios[0].is_empty
    (['1', '2'], True)
    """
    first = last_link_id(replace(study, scenarios=(*study.scenarios, scenario))) + 1
    added = [replace(link, id=str(first + n)) for n, link in enumerate(scenario.added_links)]
    ids = {old.id: new.id for old, new in zip(scenario.added_links, added, strict=True)}
    scenario = replace(_renumbered(scenario, ids), added_links=tuple(added))
    before, after = scenario.upgraded(study.network), scenario.applied(study.network)
    links_gone = set(before.table.ids.to_pylist()) - set(after.table.ids.to_pylist())
    groups_gone = before.groups.keys() - after.groups.keys()
    others = (
        _without(_not_setting(_not_adding(other, added), scenario), links_gone, groups_gone)
        for other in study.scenarios
    )
    return replace(study, network=after, scenarios=tuple(others))


def last_link_id(study: Study) -> int:
    """New links count on from here, so that none takes an id that a scenario still speaks of."""
    ids = study.network.table.ids.to_pylist()
    for scenario in study.scenarios:
        ids += [*scenario.failed_links, *(link.id for link in scenario.added_links)]
        ids += [change[0] for change in (*scenario.capacities, *scenario.link_changes)]
    return max((int(name) for name in ids if name.isdecimal() and len(name) < 15), default=0)


def renamings(before: Network, after: Network) -> dict[str, str]:
    """The new name of each node that an edit from `before` to `after` has renamed or merged."""
    if before.nodes is after.nodes or not before.table.ids.equals(after.table.ids):
        return {}
    gone = [name for name in before.nodes if name not in after.index]
    if len(before.nodes) != len(after.nodes):
        spellings = {name.lower(): name for name in after.nodes} if gone else {}
        return {old: spellings[old.lower()] for old in gone if old.lower() in spellings}
    was, now = before.table, after.table
    if not np.array_equal((was.tail, was.head), (now.tail, now.head)):
        return {}
    in_its_place = {old: after.nodes[before.index[old]] for old in gone}
    return {old: new for old, new in in_its_place.items() if new not in before.index}


def followed(scenario: Scenario, before: Network, after: Network) -> tuple[Scenario, bool]:
    """A scenario after an edit from `before` to `after`, and whether it has lost a change.

    It takes up new names and forgets what is deleted, whose id a later link may get.
    """
    if scenario.is_empty or before is after:
        return scenario, False
    for old, new in renamings(before, after).items():
        scenario = scenario.renaming(old, new)
    nodes = before.index.keys() - after.index.keys()
    loose = [link for link in scenario.added_links if {link.source, link.target} & nodes]
    links = set(before.table.ids.to_pylist()) - set(after.table.ids.to_pylist())
    groups = before.groups.keys() - after.groups.keys()
    left = replace(
        _without(scenario, links | {link.id for link in loose}, groups),
        failed_nodes=tuple(name for name in scenario.failed_nodes if name not in nodes),
        added_links=tuple(link for link in scenario.added_links if link not in loose),
    )
    return left, left != scenario


def _renumbered(scenario: Scenario, ids: Mapping[str, str]) -> Scenario:
    """The same failures and values, for links that now go by other ids."""
    return replace(
        scenario,
        failed_links=tuple(ids.get(link, link) for link in scenario.failed_links),
        capacities=tuple((ids.get(link, link), value) for link, value in scenario.capacities),
        link_changes=tuple(
            (ids.get(link, link), name, value) for link, name, value in scenario.link_changes
        ),
    )


def _not_adding(scenario: Scenario, built: list[Link]) -> Scenario:
    """The scenario speaks of the links that are now built in place of its own equal ones."""
    unmatched, ids, still_added = list(built), {}, []
    for link in scenario.added_links:
        if twin := next((x for x in unmatched if replace(x, id=link.id) == link), None):
            unmatched.remove(twin)
            ids[link.id] = twin.id
        else:
            still_added.append(link)
    return replace(_renumbered(scenario, ids), added_links=tuple(still_added))


def _not_setting(scenario: Scenario, made: Scenario) -> Scenario:
    """The scenario without the values that the links now have."""
    return replace(
        scenario,
        capacities=tuple(row for row in scenario.capacities if row not in made.capacities),
        link_changes=tuple(row for row in scenario.link_changes if row not in made.link_changes),
    )


def _without(scenario: Scenario, links: Collection[str], groups: Collection[str]) -> Scenario:
    return replace(
        scenario,
        failed_links=tuple(link for link in scenario.failed_links if link not in links),
        failed_groups=tuple(group for group in scenario.failed_groups if group not in groups),
        capacities=tuple(row for row in scenario.capacities if row[0] not in links),
        link_changes=tuple(row for row in scenario.link_changes if row[0] not in links),
    )
