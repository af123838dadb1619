"""The Problem page's tabs. The editors are imported when they are opened, since they bring pandas."""

from flp.ui.problem.overview import overview


def _facilities() -> None:
    from flp.ui.problem.facilities import facilities_editor

    facilities_editor()


def _flows() -> None:
    from flp.ui.problem.flows import flows_editor

    flows_editor()


def _floor() -> None:
    from flp.ui.problem.plan_floor import floor_tab

    floor_tab()


PROBLEM_TABS = {"Overview": overview, "Facilities": _facilities, "Flows": _flows, "Floor": _floor}
