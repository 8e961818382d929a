"""The answer to one question: a sentence, the figures, the graph."""

from mfbp.ui import shell, sidebar
from mfbp.ui.solve import answer, method_choice

with shell.page("solve") as session:
    with sidebar.draw(session, needs_target=False):
        method = method_choice(session)
    sidebar.require_terminals(session)
    answer(session, method)
