"""flp inspect"""

from typing import Any

import click

from flp.cli.options import as_json, reads_inputs
from flp.cli.terminal import print_json
from flp.loading import load_project
from flp.model.dominance import flow_dominance
from flp.model.words import number
from flp.project.jsontext import plain_number


@click.command()
@reads_inputs
@as_json
def inspect(inputs: tuple[str, ...], as_json: bool, **reading: Any) -> None:
    """Show what is read from the inputs."""
    problem = load_project(inputs, **reading).problem
    dominance = flow_dominance(problem)
    if as_json:
        print_json(
            facilities=problem.names,
            links=problem.link_count,
            total_weight=plain_number(problem.total_weight),
            flow_dominance=dominance and dominance.value,
            notes=problem.notes,
        )
        return
    click.echo(f"Facilities:      {len(problem.names)} ({', '.join(problem.names)})")
    click.echo(f"Links:           {problem.link_count:,}")
    click.echo(f"Total weight:    {number(problem.total_weight)}")
    click.echo(f"Flow dominance:  {f'{dominance.value:.2f}' if dominance else 'none'}")
    click.echo(f"Floor:           {problem.floor_in_words}")
    if problem.current_cost is not None:
        click.echo(f"Today's cost:    {number(problem.current_cost)}")
    for note in problem.notes:
        click.echo(f"- {note}")
