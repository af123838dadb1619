from flp.ui import state
from flp.ui.layout.details import TABS
from flp.ui.layout.proposal import headline, plan_tools, plans, search_preview
from flp.ui.layout.solving import solve_controls
from flp.ui.shell import page
from flp.ui.widgets import open_tab

with page("Layout", "The best layout that the solver can find, what it saves, and room to adjust it."):
    if not solve_controls(search_preview):
        if layout := state.project().layout:
            headline(layout)
        plans(layout)
        if layout:
            plan_tools(layout)
            open_tab(TABS, "layout_tab", layout)
