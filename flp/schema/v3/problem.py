"""Version 3: the problem, its layouts and the solver's result."""
# mypy: disable-error-code="assignment"

from flp.schema import v2

Layout = v2.Layout


class Problem(v2.Problem):
    pass


class Result(v2.Result):
    pass
