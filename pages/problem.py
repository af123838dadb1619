from flp.ui.components.widgets import open_tab
from flp.ui.problem.facilities import facilities_editor
from flp.ui.problem.flows import flows_editor
from flp.ui.problem.overview import overview
from flp.ui.problem.plan_floor import floor_tab
from flp.ui.problem.sources import close_after_upload, source_row
from flp.ui.shell import page

with page(
    "Problem",
    "flp places machines, departments or desks on a floor so that the flows between them travel least.",
):
    close_after_upload()
    source_row()
    open_tab(
        {"Overview": overview, "Facilities": facilities_editor, "Flows": flows_editor, "Floor": floor_tab},
        "problem_tab",
    )
