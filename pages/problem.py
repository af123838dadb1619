from flp.model.floors.plan import PlanFloor
from flp.ui import state
from flp.ui.problem.floor import floor_editor
from flp.ui.problem.overview import overview
from flp.ui.problem.plan_floor import plan_floor_editor
from flp.ui.problem.sources import close_after_upload, source_row
from flp.ui.problem.tables import facilities_editor, flows_editor
from flp.ui.shell import page
from flp.ui.widgets import open_tab

with page(
    "Problem",
    "flp places machines, departments or desks on a floor so that the flows between them travel least.",
):
    close_after_upload()
    source_row()
    floor = plan_floor_editor if isinstance(state.problem().floor, PlanFloor) else floor_editor
    open_tab(
        {"Overview": overview, "Facilities": facilities_editor, "Flows": flows_editor, "Floor": floor},
        "problem_tab",
    )
