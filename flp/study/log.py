"""The study log: every comparison, sweep and tuning, with the problem as it was then."""

from dataclasses import dataclass, field, replace
from typing import TypeVar

from flp.model.errors import InputError, check_choice, check_range
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.settings import MAX_RUNS, Settings
from flp.study.compare import METHODS, Comparison
from flp.study.plan_starts import PlanComparison
from flp.study.sweep import Sweep
from flp.study.tuning import Tuned

MAX_STUDIES = 100  # without a note; the log is saved after every click, which more would slow down
MAX_NOTE_LENGTH = 500


@dataclass(frozen=True)
class Attempt:
    """A line of the tuning history of format versions 1 and 2, which kept no runs and no problem."""

    problem_key: str
    origin: str
    settings: Settings
    method: str
    runs: int
    mean: float
    error: float
    best: float

    def __post_init__(self) -> None:
        check_choice("The method", self.method, METHODS)
        check_range("The number of runs", self.runs, 1, MAX_RUNS, whole=True)


Study = Comparison | PlanComparison | Sweep | Tuned
Kind = TypeVar("Kind", bound=Study)


@dataclass(frozen=True)
class Entry:
    number: int
    study: Study | Attempt
    note: str = ""
    checksum: str | None = None  # of the costs, if a link has left them out

    def __post_init__(self) -> None:
        check_range("The length of a note", len(self.note), 0, MAX_NOTE_LENGTH, whole=True)

    @property
    def is_pending(self) -> bool:
        """Whether its runs have yet to be recomputed from their seeds."""
        match self.study:
            case Comparison(routines=routines):
                return not routines[0].costs
            case Sweep() | Tuned():
                return not self.study.all_costs
        return False


@dataclass(frozen=True)
class Log:
    """Each study names its problem by a key. `problems` holds them, so no edit outdates an entry."""

    entries: tuple[Entry, ...] = ()
    problems: tuple[Problem, ...] = field(default=(), compare=False)

    @property
    def pending(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.is_pending]

    def numbered(self, number: int) -> Entry:
        for entry in self.entries:
            if entry.number == number:
                return entry
        raise InputError(f"The study log has no entry {number}.")

    def problem_of(self, entry: Entry) -> Problem | None:
        """None only for an attempt."""
        return next((problem for problem in self.problems if problem.key == entry.study.problem_key), None)

    def studies(self, kind: type[Kind], problem: Problem) -> list[Kind]:
        """Those of this kind and problem that have their runs, the latest last."""
        return [
            entry.study
            for entry in self.entries
            if isinstance(entry.study, kind)
            and entry.study.problem_key == problem.key
            and not entry.is_pending
        ]

    def has_any(self, kind: type[Study], problem: Problem) -> bool:
        """Pending entries count."""
        return any(
            isinstance(entry.study, kind) and entry.study.problem_key == problem.key for entry in self.entries
        )

    def find(self, inputs: object) -> Entry | None:
        """The entry of the study that has these inputs."""
        for entry in self.entries:
            if not isinstance(entry.study, Attempt) and entry.study.inputs == inputs:
                return entry
        return None

    def has_own_work(self, problem: Problem) -> bool:
        """Whether the user has tuned this problem or written on it. Other studies start by themselves."""
        keys = problem.key, problem.on_cells.key
        own = [entry for entry in self.entries if entry.study.problem_key in keys]
        return any(entry.note or isinstance(entry.study, Tuned) for entry in own)

    def with_study(self, problem: Problem, study: Study) -> "Log":
        """A study that is run again keeps its entry, with the number and the note."""
        log = self.with_names_of(problem)
        if earlier := log.find(study.inputs):
            return log.with_entry(Entry(earlier.number, study, earlier.note))
        number = 1 + max((entry.number for entry in log.entries), default=0)
        entries = [*log.entries, Entry(number, study)]
        unnoted = [entry for entry in entries if not entry.note and not isinstance(entry.study, Attempt)]
        if len(unnoted) > MAX_STUDIES:
            entries.remove(unnoted[0])
        return Log(tuple(entries), (*log.problems, problem)).tidied()

    def with_entry(self, changed: Entry) -> "Log":
        """With this in place of the entry of the same number."""
        entries = (changed if entry.number == changed.number else entry for entry in self.entries)
        return replace(self, entries=tuple(entries))

    def without(self, number: int) -> "Log":
        return replace(
            self, entries=tuple(entry for entry in self.entries if entry.number != number)
        ).tidied()

    def latest(self, count: int) -> "Log":
        return replace(self, entries=self.entries[len(self.entries) - count :]).tidied()

    def tidied(self) -> "Log":
        """With one problem for each key that an entry names. A background is no part of a study."""
        wanted = {entry.study.problem_key for entry in self.entries}
        problems = []
        for problem in self.problems:
            if problem.key in wanted:
                wanted.remove(problem.key)
                problems.append(replace(problem, background=None) if problem.background else problem)
        return replace(self, problems=tuple(problems))

    def with_names_of(self, problem: Problem) -> "Log":
        """A key leaves out the names and the title, so the studies of a renamed problem take the new ones."""
        known = next((each for each in self.problems if each.key == problem.key), None)
        if known is None or (known.names, known.title) == (problem.names, problem.title):
            return self
        names = dict(zip(known.names, problem.names, strict=True))
        entries = []
        for entry in self.entries:
            if isinstance(entry.study, Comparison) and entry.study.problem_key == problem.key:
                routines = tuple(
                    replace(runs, best=Layout.of(runs.best).renamed(names)) for runs in entry.study.routines
                )
                entries.append(replace(entry, study=replace(entry.study, routines=routines)))
            else:
                entries.append(entry)
        return Log(tuple(entries), (problem, *self.problems)).tidied()
