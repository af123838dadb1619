from flp.ui.components.widgets import open_tab
from flp.ui.problem.sources import close_after_upload, source_row
from flp.ui.problem.tabs import PROBLEM_TABS
from flp.ui.shell import page

with page(
    "Problem",
    "flp places machines, departments or desks on a floor so that the flows between them travel least.",
):
    close_after_upload()
    source_row()
    open_tab(PROBLEM_TABS, "problem_tab")
