from flp.ui.components.widgets import open_tab
from flp.ui.layout.aisles import aisle_controls, corridor_offer, measure_offer
from flp.ui.layout.answer import answer
from flp.ui.layout.ideal import ideal_layout
from flp.ui.layout.proposal import plan_tools, plans, search_preview
from flp.ui.layout.solving import solve_controls
from flp.ui.layout.tabs import layout_tabs
from flp.ui.session import state
from flp.ui.shell import page

with page("Layout", "The best layout that the solver can find, what it saves, and room to adjust it."):
    if not solve_controls(search_preview, aisle_controls):
        layout = state.project().layout
        beside_answer = answer(layout) if layout else None
        if layout:
            corridor_offer()
        plans(layout)
        if layout:
            plan_tools(layout)
            measure_offer()
            open_tab(layout_tabs(state.problem()), "layout_tab", layout)
        if layout and beside_answer:  # last, since it may wait for its search
            with beside_answer:
                ideal_layout(layout)
