"""What the board's edits do to the project. Each is one step to undo."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from flp.analysis.tidying import is_mended_nearby, moves_in_words
from flp.editing import plan_edits
from flp.editing.plan_edits import Change
from flp.engines.kinds import editor_for
from flp.model.errors import InputError
from flp.model.layout import Layout
from flp.model.plan.floor import plan_of
from flp.model.problem import Problem
from flp.model.words import counted, listed
from flp.ui.components.widgets import start_stages
from flp.ui.session import state
from flp.ui.session.compiling import compiler

Edit = Mapping[str, Any]
OUT_OF_DATE = "The plan changed before that edit arrived, so it was left out."
AISLES_KEPT = "The solver's aisles are now part of the floor, and it lays no more."


def shown_today(problem: Problem) -> Layout:
    """Today's layout, in which what is pinned needs no other place."""
    return problem.checked(problem.current.with_places({**problem.pins, **problem.current}), "Today")


def apply_change(change: Change, step: str, where: str, keeps_proposal: bool = False) -> None:
    """Unless it `keeps_proposal`, a layout that the solver found is searched for again."""
    base = replace(state.project(), result=None) if keeps_proposal else None
    state.edit_problem(change.problem, step, where, change.notes, change.renames, base)


@dataclass(frozen=True)
class Editing:
    """Of today's layout or of the proposal. Each method takes the browser's edit of that name."""

    is_today: bool
    where: str

    @property
    def layout(self) -> Layout:
        return shown_today(state.problem()) if self.is_today else state.project().layout or Layout()

    def apply(self, edit: Edit) -> None:
        handlers = (
            self.change,
            self.add,
            self.outline,
            self.rename,
            self.pin,
            self.tidy,
            self.undo,
            self.redo,
        )
        if not (self.is_today or self.layout):
            raise InputError(OUT_OF_DATE)
        {handler.__name__: handler for handler in handlers}[edit["do"]](edit)

    def change(self, edit: Edit) -> None:
        for each in edit["changes"]:
            self._check(each)
        places = {each["name"]: each["shape"] for each in edit["changes"] if each["kind"] == "facility"}
        parts = {(e["kind"], e["index"]): e["shape"] for e in edit["changes"] if e["kind"] != "facility"}
        names = [each["name"] or "a part" for each in edit["changes"]]
        verb = "the change of" if any(each["shape"] for each in edit["changes"]) else "the removal of"
        step = f"{verb} {listed(names, 2)}"
        moved = {name: [shape] if shape else [] for name, shape in places.items()}
        layout = self.layout.updated(moved)
        if parts:
            self._refloor(step, {kind for kind, _ in parts}, plan_edits.with_shapes, parts)
        if places:
            self.move(layout.with_aisles(self.layout.aisles), step, is_same_step=bool(parts))

    def add(self, edit: Edit) -> None:
        kind, places, noun = edit["kind"], edit["places"], edit.get("noun", "")
        step = f"drawing {counted(len(places), noun.lower() or kind[:-1])}"
        self._refloor(step, {kind}, plan_edits.with_new_parts, kind, places, noun)

    def outline(self, edit: Edit) -> None:
        kept = plan_of(state.problem()).building if edit["adds"] else ()
        change = plan_edits.with_plan(state.problem(), building=(*kept, edit["ring"]))
        apply_change(change, "drawing the outline", self.where, not self.is_today)

    def rename(self, edit: Edit) -> None:
        self._check(edit)
        kind, index, name = edit["kind"], edit["index"], edit["to"]
        self._refloor("the new name", {kind}, plan_edits.with_part_renamed, kind, index, name)

    def pin(self, edit: Edit) -> None:
        problem, layout = state.problem(), self.layout
        pins = {name: pin for name, pin in problem.pins.items() if name not in edit["names"]}
        pins |= {name: layout[name] for name in edit["names"] if edit["pinned"] and name in layout}
        step = f"{'pinning' if edit['pinned'] else 'unpinning'} {listed(edit['names'], 2)}"
        current = layout if self.is_today else problem.current
        state.edit_problem(replace(problem, pins=Layout(pins), current=current), step, self.where)

    def tidy(self, _: Edit) -> None:
        problem, before = state.problem(), self.layout
        compiler().wait(*start_stages())
        after = state.visit().jobs.workers().call(editor_for(problem).tidy, before)
        if is_mended_nearby(problem, before, after):
            self.apply_tidying(after)
        else:
            state.visit().tidyings[self.where] = before, after

    def apply_tidying(self, after: Layout) -> None:
        told = moves_in_words(state.problem(), self.layout, after)
        self.move(after, "tidying up")
        state.tell(self.where, f"Tidy up moved {told}." if told else "Tidy up found nothing to move.")

    def undo(self, _: Edit) -> None:
        state.undo()
        self._tell_here()

    def redo(self, _: Edit) -> None:
        state.redo()
        self._tell_here()

    def _tell_here(self) -> None:
        """At the top of the page, a message would push the board away from under the pointer."""
        for message in state.visit().messages.pop("page", []):
            state.tell(self.where, message.text, message.is_error)

    def _check(self, item: Edit) -> None:
        """Undo may have come since the browser drew the item. A new part has no name there yet."""
        problem, kind, index = state.problem(), item["kind"], item["index"]
        if kind == "facility":
            is_there = item["name"] in problem.facilities
        else:
            parts = getattr(plan_of(problem).under(self.layout), kind)
            is_there = index < len(parts) and (kind == "building" or item["name"] in ("", parts[index].name))
        if not is_there:
            raise InputError(OUT_OF_DATE)

    def _refloor(self, step: str, kinds: set[str], edit: Any, *arguments: Any) -> None:
        """To edit aisles that the solver laid is to keep them."""
        problem, notes = state.problem(), []
        if "aisles" in kinds and self.layout.aisles:
            kept = plan_edits.with_aisles_kept(problem, self.layout)
            problem, notes = kept.problem, [AISLES_KEPT, *kept.notes]
        change = edit(problem, *arguments)
        if not self.is_today and edit is plan_edits.with_new_parts:
            change = plan_edits.as_planned(problem, change)
        apply_change(replace(change, notes=notes + change.notes), step, self.where, not self.is_today)

    def move(self, layout: Layout, step: str, is_same_step: bool = False) -> None:
        problem, project = state.problem(), state.project()
        if self.is_today:
            changed = project.with_problem(replace(problem, current=layout))
        else:
            state.visit().jobs.drop("solve")  # its result would overwrite what the user has just chosen
            changed = replace(project, layout=problem.whole(layout, "The layout"))
        if is_same_step:
            state.visit().project = changed
        else:
            state.commit(changed, step)
