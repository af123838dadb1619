from flp.ui.components.widgets import open_tab
from flp.ui.layout.aisles import aisle_controls
from flp.ui.layout.proposal import headline, plan_tools, plans, search_preview
from flp.ui.layout.solving import solve_controls
from flp.ui.layout.tabs import layout_tabs
from flp.ui.session import state
from flp.ui.shell import page

with page("Layout", "The best layout that the solver can find, what it saves, and room to adjust it."):
    if not solve_controls(search_preview, aisle_controls):
        if layout := state.project().layout:
            headline(layout)
        plans(layout)
        if layout:
            plan_tools(layout)
            open_tab(layout_tabs(state.problem()), "layout_tab", layout)
