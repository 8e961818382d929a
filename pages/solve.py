"""The answer to one question: a sentence, the figures, the graph."""

from mfbp.ui import shell, sidebar, solve

with shell.page("solve") as session:
    # The answer goes out before the sidebar, which the browser takes as long to draw.
    with shell.tolerating():
        sidebar.require_terminals(session)
        solve.answer(session)
    sidebar.draw(session, needs_target=False, more_advanced=solve.method_choice)
