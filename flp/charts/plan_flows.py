"""Flows on a plan: curves between centres, or bands along their routes."""

from collections.abc import Iterator, Sequence

import numpy as np

from flp.analysis.traffic import heaviest_today, loads
from flp.charts.style import WARNING
from flp.charts.svg import element, pixels, polygon, polyline, tooltip
from flp.charts.view import FAULT, FLOW, View
from flp.model.arrays import Floats, Ints
from flp.model.layout import Point
from flp.model.problem import Problem
from flp.model.scene import DOOR, Route, Scene
from flp.model.words import number

BAND, WIDEST_BAND, THINNEST_BAND = "#2b6cb0", 12.0, 0.9  # pixels, for one direction
ARROW_FROM = 16  # pixels; on a shorter band an arrow would only blot
FEW_LANES = 12  # more would cover one another
BAND_IN_LANE = 4.0  # pixels at most, so that the lane shows on both sides
NO_WAY_KEY = element("path", d="M-6 0H6", stroke=FAULT, stroke_width=1.6, stroke_dasharray="4 3"), "No way"


def flows(problem: Problem, scene: Scene, view: View, most: int) -> str:
    routed = scene.routes is not None
    links = np.minimum(problem.links, 0) if routed else problem.links  # wishes to keep apart have no route
    curves = element(
        "g",
        *_curves(problem, links, scene, view, most),
        class_="flows",
        fill="none",
        stroke=FLOW,
        stroke_opacity=0.36,
        stroke_linecap="round",
    )
    if not scene.routes or not most or not problem.has_flows:  # the weights of ratings are no traffic
        return curves
    return _traffic(scene.routes, heaviest_today(problem), WIDEST_BAND, view) + curves


def routes_alone(routes: Sequence[Route], view: View) -> str:
    """Where they are few, each with its lane at the vehicle's true width."""
    driven = [route for route in routes if route.lane and route.has_way]
    if not driven or len(routes) > FEW_LANES:
        return _traffic(routes, 0.0, WIDEST_BAND, view)
    lanes = element(
        "g",
        *(_lane(route, view) for route in driven),
        fill="none",
        stroke=BAND,
        stroke_linecap="square",
        opacity=0.25,
    )
    return lanes + _traffic(routes, 0.0, BAND_IN_LANE, view)


def _lane(route: Route, view: View) -> str:
    points = (route.lane[0], *route.lane)  # a lane of one point is still a square
    return element("path", class_="lane", d=_line(points, view), stroke_width=route.width * view.scale)


def _traffic(routes: Sequence[Route], least_top: float, widest: float, view: View) -> str:
    bands = _bands([route for route in routes if route.has_way], least_top, widest, view)
    return bands + "".join(_no_way(route, view) for route in routes if not route.has_way)


def _no_way(route: Route, view: View) -> str:
    return element(
        "path",
        tooltip(f"No way from {route.source} to {route.target}"),
        class_="no-way",
        d=_line(route.points, view),
        fill="none",
        stroke=FAULT,
        stroke_width=1.6,
        stroke_dasharray="4 3",
    )


def _curves(problem: Problem, links: Floats, scene: Scene, view: View, most: int) -> Iterator[str]:
    """The longer ones are bowed, so that flows along one row do not hide each other."""
    ends = [*scene.facilities, *(door for door in scene.of_kind(DOOR) if door.name in problem.index)]
    numbers = [problem.index[shape.name] for shape in ends]
    links = np.triu(links[np.ix_(numbers, numbers)])
    top = np.abs(links).max(initial=0)
    first, second = np.nonzero(links)
    heaviest = _heaviest(np.abs(links[first, second]), most)
    if scene.cell:
        pitch = view.scale * scene.cell * float(np.mean(problem.sizes)) ** 0.5
    else:
        pitch = view.scale * float(np.mean([each.floor_area for each in problem.facilities.values()])) ** 0.5
    for i, j in zip(first[heaviest].tolist(), second[heaviest].tolist(), strict=True):
        start, end = (complex(*view.point(ends[k].centre)) for k in (i, j))
        length = abs(end - start) or 1.0
        bend = (start + end) / 2 + 1j * (end - start) / length * _within(0.2 * (length - pitch), 0.9 * pitch)
        through = _within(bend.real, view.width), _within(bend.imag, view.height)
        yield element(
            "path",
            tooltip(f"{ends[i].name} – {ends[j].name}: {number(links[i, j])}"),
            d=f"M{pixels(start.real, start.imag)}Q{pixels(*through, end.real, end.imag)}",
            stroke_width=0.7 + abs(links[i, j]) / top * min(7 if links[i, j] > 0 else 1.5, pitch / 10),
            **({"stroke": WARNING, "stroke_dasharray": "3 6"} if links[i, j] < 0 else {}),
        )


def _heaviest(strength: Floats, most: int) -> Ints:
    """With all that tie with the last, if they are few: a chain of equal links would else look broken."""
    order = np.argsort(-strength, kind="stable")
    tied = int((strength >= strength[order[:most]].min(initial=np.inf)).sum())
    return order[: tied if tied <= 4 * most else most]


def _within(value: float, most: float) -> float:
    return max(0, min(value, most))


def _bands(routes: Sequence[Route], least_top: float, widest: float, view: View) -> str:
    """Each direction keeps to the right of the centre line."""
    traffic = loads(routes)
    top = max([least_top, *traffic.values()])
    bands, arrows = [], []
    for ends, load in traffic.items():
        start, end = (complex(*view.point(point)) for point in ends)
        width = max(THINNEST_BAND, widest * load / top)
        ahead = (end - start) / abs(end - start)
        aside = 1j * ahead * width
        bands.append(
            element("path", tooltip(number(load)), d=polygon(start, end, end + aside, start + aside))
        )
        if abs(end - start) >= ARROW_FROM:
            middle, half = (start + end + aside) / 2, max(2.2, 0.42 * width)
            arrows.append(polygon(*(middle + half * ahead * corner for corner in (1, -1 + 1j, -1 - 1j))))
    return element(
        "g",
        element("g", *bands, fill=BAND, opacity=0.6),
        element("path", d="".join(arrows), fill=FLOW, pointer_events="none"),
        class_="routes",
    )


def _line(points: Sequence[Point], view: View) -> str:
    return polyline(*(complex(*view.point(point)) for point in points))
