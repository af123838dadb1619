"""The sample problems. Each is a project file in sample_problems/ with its source and reference cost."""

import json
from dataclasses import dataclass
from functools import cache

from flp.editing.travel_edits import usual_aisle_width, with_laid_aisles, with_travel
from flp.model.errors import check_choice
from flp.model.plan.floor import plan_of
from flp.model.problem import Problem
from flp.resources import APP_ROOT
from flp.schema.binding import MODEL_CLASSES, Binding
from flp.schema.versions import current_document

PLANS = ("fabrication", "outpatients", "pump-plant", "shop", "clinic")
MADE_UP = (*PLANS, "furniture-plant", "workshop", "office", "control-panel")
PUBLISHED = ("chan-tansri-9", "el-baz-12", "kazerooni-24", "nugent-30")
FAMILIES = tuple(f"{links}-{count}" for links in ("line", "grid", "loop") for count in (16, 36, 64))
SAMPLE_NAMES = (*MADE_UP, *PUBLISHED, "tompkins-7", *FAMILIES)
OPENING_SAMPLE = MADE_UP[0]


@dataclass(frozen=True)
class Sample:
    """The reference cost stays outside the problem, where no solver can read it."""

    problem: Problem
    source: str
    reference_cost: float | None
    reference: str  # what kind of figure the reference cost is


@cache
def sample(name: str) -> Sample:
    check_choice("The sample", name, SAMPLE_NAMES)
    content = json.loads((APP_ROOT / "sample_problems" / f"{name}.json").read_text(encoding="utf-8"))
    document = current_document({"problem": content["problem"]}, content["version"])
    return Sample(Binding(MODEL_CLASSES).restored(document.problem), **content["about"])


def load_sample(name: str) -> Problem:
    return sample(name).problem


@cache
def sample_in_app(name: str) -> Problem:
    """A plan is measured as it is driven, and gets laid aisles if it has none, so that it could be built."""
    problem = load_sample(name)
    if not problem.floor.is_plan or problem.floor.by_vehicle:
        return problem
    driven = with_travel(problem).problem
    if plan_of(driven).has_aisles:
        return driven
    return with_laid_aisles(driven, usual_aisle_width(driven), replaces_drawn=False).problem
