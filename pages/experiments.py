from flp.ui.experiments.claims import claims
from flp.ui.experiments.controls import experiment_controls
from flp.ui.experiments.results import show_results
from flp.ui.experiments.running import current_results
from flp.ui.studies.frame import study_page

with study_page(
    "Experiments",
    "Do the findings of Grobelny and Michalski hold? Rerun their study on their problems, and on your own.",
):
    experiment_controls()
    results = current_results()
    if any(each.own for each in results):  # the user's own problems matter more than the paper's claims
        show_results(results)
        claims(results)
    else:
        claims(results)
        show_results(results)
