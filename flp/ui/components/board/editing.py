"""What the board's edits do to the project. Each is one step to undo."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from flp.analysis.tidying import is_mended_nearby, moves_in_words
from flp.editing import plan_edits
from flp.editing.plan_edits import Change
from flp.engines.kinds import editor_for
from flp.model.errors import InputError
from flp.model.layout import Layout, Position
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


def _position(change: Edit) -> Position:
    """With no places for a facility that is removed."""
    return Position.turned([change["shape"]] if change["shape"] else [], change.get("rotation"))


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
            self.one_way,
            self.pin,
            self.tidy,
            self.undo,
            self.redo,
        )
        if not (self.is_today or self.layout):
            raise InputError(OUT_OF_DATE)
        {handler.__name__: handler for handler in handlers}[edit["do"]](edit)

    def change(self, edit: Edit) -> None:
        changes = edit["changes"]
        for each in changes:
            self._check(each)
        verb = "the change of" if any(each["shape"] for each in changes) else "the removal of"
        step = f"{verb} {listed([each['name'] or 'a part' for each in changes], 2)}"
        parts = [each for each in changes if each["kind"] != "facility"]
        moved = {each["name"]: _position(each) for each in changes if each["kind"] == "facility"}
        layout = self.layout.updated(moved)

        def reshape(problem: Problem) -> Change:
            shapes = {(each["kind"], self._index_in(problem, each)): each["shape"] for each in parts}
            return plan_edits.with_shapes(problem, shapes)

        if parts:
            self._edit_floor(step, {each["kind"] for each in parts}, reshape)
        if moved:
            self.move(layout.with_aisles(self.layout.aisles), step, is_same_step=bool(parts))

    def add(self, edit: Edit) -> None:
        kind, places, noun = edit["kind"], edit["places"], edit.get("noun", "")

        def draw(problem: Problem) -> Change:
            change = plan_edits.with_new_parts(problem, kind, places, noun)
            return change if self.is_today else plan_edits.as_planned(problem, change)

        self._edit_floor(f"drawing {counted(len(places), noun.lower() or kind[:-1])}", {kind}, draw)

    def outline(self, edit: Edit) -> None:
        kept = plan_of(state.problem()).building if edit["adds"] else ()
        change = plan_edits.with_plan(state.problem(), building=(*kept, edit["ring"]))
        apply_change(change, "drawing the outline", self.where, not self.is_today)

    def rename(self, edit: Edit) -> None:
        def with_name(problem: Problem) -> Change:
            return plan_edits.with_part_renamed(
                problem, edit["kind"], self._index_in(problem, edit), edit["to"]
            )

        self._check(edit)
        self._edit_floor("the new name", {edit["kind"]}, with_name)

    def one_way(self, edit: Edit) -> None:
        def with_direction(problem: Problem) -> Change:
            aisles = list(plan_of(problem).aisles)
            index = self._index_in(problem, edit)
            aisles[index] = replace(aisles[index], one_way=edit["to"])
            return plan_edits.with_plan(problem, aisles=tuple(aisles))

        self._check(edit)
        self._edit_floor("the aisle's direction", {"aisles"}, with_direction)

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

    def _index_in(self, problem: Problem, item: Edit) -> int:
        """Among all the floor's parts of its kind. The board counts only those that its layout has."""
        shown = getattr(plan_of(state.problem()).under(self.layout), item["kind"])
        parts = getattr(plan_of(problem), item["kind"])
        return item["index"] if shown == parts else parts.index(shown[item["index"]])

    def _edit_floor(self, step: str, kinds: set[str], edit: Callable[[Problem], Change]) -> None:
        """To edit aisles that the solver laid is to keep them."""
        problem, notes = state.problem(), []
        if "aisles" in kinds and self.layout.aisles:
            kept = plan_edits.with_aisles_kept(problem, self.layout)
            problem, notes = kept.problem, [AISLES_KEPT, *kept.notes]
        change = edit(problem)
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
