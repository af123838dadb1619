from flp.ui.compare.page import best_layouts, compare_controls, current_comparison, findings
from flp.ui.components.parameters import scope_note
from flp.ui.session import state
from flp.ui.shell import page

with page(
    "Compare",
    "Does a RotLinks start beat a random one on this problem, and how surely? Each is run many times, "
    "under CRAFT and annealing.",
):
    scope_note()
    compare_controls()
    if comparison := current_comparison():
        findings(comparison)
        best_layouts(state.study_problem(), comparison)
