"""The server makes no outside request."""

from streamlit import net_util


def forbid_lookups() -> None:
    """Streamlit would ask outside hosts for this machine's addresses, and has no setting for that.

    It does so for its banner, and whenever a page of another origin connects. Pages served by the
    app itself are let in without them.
    """
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, _unknown)


def _unknown() -> None:
    return None
