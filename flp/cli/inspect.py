"""flp inspect"""

import math
from typing import Any

import click

from flp.analysis.dominance import flow_dominance
from flp.cli.options import as_json, notes_on, reads_inputs
from flp.cli.terminal import print_json
from flp.inputs.loading import load_project
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.words import number
from flp.project.jsontext import plain_number

_MAX_FAULTS = 20


@click.command()
@reads_inputs
@as_json
@click.option("--explain", is_flag=True, help="Say which readings were weighed, and why one won.")
def inspect(inputs: tuple[str, ...], as_json: bool, explain: bool, **reading: Any) -> None:
    """Show what is read from the inputs."""
    account: list[str] = []
    try:
        problem = load_project(inputs, account=account if explain else None, **reading).problem
    finally:  # it is of most use when the files are refused
        for line in account:
            click.echo(line, err=as_json)
    dominance = flow_dominance(problem)
    faults = (*problem.floor.remarks(problem), *problem.faults(problem.current))
    notes = [*notes_on(problem), *(fault.sentence for fault in faults[:_MAX_FAULTS])]
    if len(faults) > _MAX_FAULTS:
        notes.append(f"Today's layout breaks {len(faults) - _MAX_FAULTS:,} more rules.")
    areas = [each.floor_area for each in problem.facilities.values() if each.area or each.footprint]
    if as_json:
        print_json(
            facilities=list(problem.facilities),
            links=problem.link_count,
            total_weight=plain_number(problem.total_weight),
            flow_dominance=dominance and dominance.value,
            total_area=plain_number(round(math.fsum(areas), 9)) if areas else None,
            building=_building(plan_of(problem)) if problem.floor.is_plan else None,
            notes=notes,
        )
        return
    click.echo(f"Facilities:      {len(problem.facilities)} ({', '.join(problem.facilities)})")
    click.echo(f"Links:           {problem.link_count:,}")
    click.echo(f"Total weight:    {number(problem.total_weight)}")
    click.echo(f"Flow dominance:  {f'{dominance.value:.2f}' if dominance else 'none'}")
    click.echo(f"Floor:           {problem.floor_in_words}")
    if problem.current_cost is not None:
        click.echo(f"Today's cost:    {number(problem.current_cost)}")
    for note in notes:
        click.echo(f"- {note}")


def _building(floor: PlanFloor) -> dict[str, Any]:
    figures = map(plain_number, (*floor.sides, round(floor.outline.area, 9)))
    return {**dict(zip(("width", "length", "area"), figures, strict=True)), "unit": floor.unit}
