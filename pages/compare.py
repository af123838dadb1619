from flp.ui.compare.controls import compare_controls
from flp.ui.compare.results import best_layouts, findings
from flp.ui.compare.running import current_comparison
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
