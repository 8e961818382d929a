"""What each action on the drawing canvas does to the study. assets/editor.js sends them."""

import re
from dataclasses import dataclass, field, replace

from mfbp.errors import InputError
from mfbp.model import edits
from mfbp.model.amounts import plain, quoted
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.study import Study
from mfbp.model.units import show
from mfbp.ui.mailbox import Action
from mfbp.ui.network.fields import link_capacity, link_changes, new_links_are_two_way
from mfbp.ui.remedies import in_words
from mfbp.ui.session import Session
from mfbp.views import wording

WHERE = "canvas"
_NEW_LINKS = "new links"
# A unit has a slash too, as in "10 Gb/s", but no digit after it.
_WITH_COST = re.compile(r"(?P<capacity>.*?)\s*/\s*(?P<cost>[-+.\d].*)")


@dataclass
class CanvasState:
    """What the canvas remembers about one study. Items are "n:" and a name, or "l:" and an id."""

    capacity: str  # of new links
    two_way: bool
    selected: str = ""
    # A fast hand is several edits further when one is refused, so each stays until it is mended.
    refused: dict[str, str] = field(default_factory=dict)


def state_of(session: Session) -> CanvasState:
    """New links start out like those that the network has."""
    network, name = session.network, f"canvas {session.origin}"
    if name not in session.settings:
        capacity = show(network.link(0).capacity, network.unit) if network.link_count else "10"
        usual = {"capacity": capacity, "two_way": new_links_are_two_way(network)}
        session.settings[name] = CanvasState(**usual | session.inputs.values.get(_NEW_LINKS, {}))
    state: CanvasState = session.settings[name]
    return state


def set_new_links(session: Session, field: str, value: str | bool) -> None:
    """Choose the "capacity" of the links that are drawn next, or whether they are "two_way"."""
    setattr(state_of(session), field, value)
    session.give(_NEW_LINKS, session.inputs.values.get(_NEW_LINKS, {}) | {field: value})


def exists(network: Network, item: str) -> bool:
    kind, _, name = item.partition(":")
    return name in (network.index if kind == "n" else network.table.ids.to_pylist())


def as_typed(link: Link, unit: str) -> str:
    """A link's capacity, with its cost unless that is the usual 1."""
    capacity = show(link.capacity, unit)
    return capacity if link.cost == 1 else f"{capacity}/{plain(link.cost)}"


def apply(session: Session, action: Action) -> None:
    """Carry out one action, or note why it was refused."""
    state, item = state_of(session), action.get("item", "")
    match action["action"]:
        case "select":
            state.selected, session.notice = item, None
        case "undo":
            session.undo()
        case "redo":
            session.redo()
        case _:
            try:
                study = _edited(session.study, action, state)
            except InputError as error:
                state.refused[item] = f"{_subject(session.network, action)} {in_words(error, {})}"
                return
            # An element and what is typed for it at once are one step to undo.
            session.change(lambda _: study, WHERE, action.get("addedBy") or action["number"])
            if action["action"] != "move":
                state.refused.pop(item, None)
            if action["action"] == "rename":
                follow_renaming(session, item[2:], action["text"])


def follow_renaming(session: Session, old: str, new: str) -> None:
    """The selection stays on a node that is renamed."""
    state = state_of(session)
    if state.selected == f"n:{old}":
        state.selected = f"n:{new}"


def _edited(study: Study, action: Action, state: CanvasState) -> Study:
    network, name = study.network, action["item"][2:]
    match action["action"]:
        case "node":
            network = edits.add_nodes(network, {name: (action["x"], action["y"])})
        case "move":
            network = edits.move_nodes(network, {name: (action["x"], action["y"])})
        case "rename":
            network.find_node(name)
            return study.renaming(name, action["text"])
        case "name taken":
            raise InputError(f"There is already a node named {quoted(action['text'])}.")
        case "link":
            network = _with_link(network, name, action["from"][2:], action["to"][2:], state)
        case "capacity":
            network = _with_capacity(network, name, action["text"])
        case "delete" if action["item"].startswith("n:"):
            network = edits.remove_nodes(network, [name])
        case "delete":
            network = edits.remove_links(network, network.find_links([name]))
    return replace(study, network=network)


def _with_link(
    network: Network, link_id: str, source: str, target: str, state: CanvasState
) -> Network:
    for end in (source, target):
        network.find_node(end)
    if not state.capacity.strip():
        raise InputError("Give new links a capacity first, in the box below the canvas.")
    network = edits.adopting_unit(network, state.capacity)
    capacity = link_capacity(state.capacity, network.unit)
    link = Link(source, target, capacity, id=link_id, directed=not state.two_way)
    return edits.add_links(network, [link])


def _with_capacity(network: Network, link_id: str, text: str) -> Network:
    both = _WITH_COST.fullmatch(text)
    typed = both.groupdict() if both else {"capacity": text}
    index = int(network.find_links([link_id])[0])
    if network.link_count == 1:  # the first capacity typed may bring the network its unit
        unit = edits.adopting_unit(edits.remove_links(network, [index]), typed["capacity"]).unit
        network = replace(network, unit=unit)
    return edits.change_link(network, index, **link_changes(typed, network.unit))


def _subject(network: Network, action: Action) -> str:
    """The start of a refusal: what stays as it was."""
    name = action["item"][2:]
    if action["action"] == "link":
        return f"No link was added from {action['from'][2:]} to {action['to'][2:]}."
    if action["action"] == "capacity" and exists(network, action["item"]):
        link = network.link(int(network.find_links([name])[0]))
        ends = wording.joined(link.source, link.target, link.directed)
        return f"{ends} is still {as_typed(link, network.unit)}."
    return f"{quoted(name)} is unchanged."
