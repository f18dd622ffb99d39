"""Each model as heat capacities joined by conductances, per square metre of panel."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core._checks import Floats
from ._panel import Panel


@dataclass(frozen=True)
class System:
    """Nodes are numbered row by row from the outer surface, whose nodes have these ``areas``.

    ``band[d, i]`` is the conductance matrix at (i + d, i). ``x`` and ``y`` have a row per row of
    nodes; y is the height above the back face.
    """

    capacities: Floats
    band: Floats
    areas: Floats
    locations: list[int]
    x: Floats
    y: Floats


def _graded(count: int) -> Floats:
    """From 0 to 1, finer towards both ends, where the temperature bends most."""
    even = np.linspace(0, 1, count + 1)
    return even - 0.7 * np.sin(2 * np.pi * even) / (2 * np.pi)


def _heights(panel: Panel, sheet: int, core: int) -> Floats:
    edges = np.cumsum([0, panel.bottom_thickness, panel.core, panel.top_thickness])
    shares = (np.linspace(0, 1, sheet + 1), _graded(core), np.linspace(0, 1, sheet + 1))
    layers = (edges[n] + share[1:] * (edges[n + 1] - edges[n]) for n, share in enumerate(shares))
    return np.concatenate([[0], *layers])[::-1]


def _chain(panel: Panel, sheet: int, core: int, core_conductivity: float) -> System:
    heights, counts = _heights(panel, sheet, core), [sheet, core, sheet]
    lengths = -np.diff(heights)
    halves = (
        np.repeat([panel.top.capacity, panel.homogenised.capacity, panel.bottom.capacity], counts)
        * lengths
        / 2
    )
    links = (
        np.repeat([panel.top.conductivity, core_conductivity, panel.bottom.conductivity], counts)
        / lengths
    )

    def at_nodes(values: Floats) -> Floats:
        return np.append(values, 0) + np.append(0, values)

    band = np.array([at_nodes(links), np.append(-links, 0)])
    places = [0, sheet, sheet + core, 2 * sheet + core]
    return System(
        at_nodes(halves), band, np.ones(1), places, 0 * heights[:, None], heights[:, None]
    )


def network(panel: Panel, _refinement: int) -> System:
    """Web and insulation are resistances side by side. Heat follows the web's slanted length."""
    web = panel.web_fraction * np.sin(np.radians(panel.angle)) ** 2 * panel.web.conductivity
    return _chain(panel, 1, 1, web + (1 - panel.web_fraction) * panel.insulation.conductivity)


def homogenised(panel: Panel, refinement: int) -> System:
    return _chain(panel, refinement, 24 * refinement, panel.homogenised.conductivity)


def unit_cell(panel: Panel, refinement: int) -> System:
    """Half a cell, between two mirror planes, in bilinear elements that follow the web."""
    import skfem

    sheet, core, beside, across = refinement, 24 * refinement, 6 * refinement, 2 * refinement
    heights, half = _heights(panel, sheet, core), panel.cell / 2
    lean = ((heights - panel.bottom_thickness) / panel.core).clip(0, 1)[:, None] - 0.5
    left = half / 2 + lean * panel.web_run - panel.web_width / 2
    right, away = left + panel.web_width, np.linspace(0, 1, beside + 1) ** 1.5
    within = np.linspace(0, 1, across + 1)[1:-1]
    x = np.hstack(
        [left * (1 - away[::-1]), left + panel.web_width * within, right + (half - right) * away]
    )
    y = heights[:, None].repeat(x.shape[1], axis=1)
    nodes = np.arange(x.size).reshape(x.shape)
    corners = np.reshape([nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:], nodes[:-1, :-1]], (4, -1))
    mesh = skfem.MeshQuad(np.array([x.ravel(), y.ravel()]), corners)
    basis = skfem.Basis(mesh, skfem.ElementQuad1(), intorder=2)

    def by_element(name: str) -> Floats:
        values = np.full((len(x) - 1, x.shape[1] - 1), getattr(panel.insulation, name))
        values[:, beside : beside + across] = getattr(panel.web, name)
        values[:sheet], values[-sheet:] = getattr(panel.top, name), getattr(panel.bottom, name)
        return values.reshape(-1, 1).repeat(basis.W.size, axis=1) / half

    def conduction(u: Any, v: Any, w: Any) -> Any:
        return w.k * (u.grad[0] * v.grad[0] + u.grad[1] * v.grad[1])

    matrix = skfem.BilinearForm(conduction).assemble(basis, k=by_element("conductivity")).tocoo()
    capacities = skfem.LinearForm(lambda v, w: w.c * v).assemble(basis, c=by_element("capacity"))
    band, lower = np.zeros((x.shape[1] + 2, x.size)), matrix.row >= matrix.col
    band[(matrix.row - matrix.col)[lower], matrix.col[lower]] = matrix.data[lower]
    widths, middle = np.diff(x[0]) / half, beside + across // 2
    places = [nodes[0, 0], *nodes[[sheet, sheet + core, -1], middle]]
    return System(capacities, band, (np.append(widths, 0) + np.append(0, widths)) / 2, places, x, y)


MODELS = {"2d": unit_cell, "1d": homogenised, "network": network}
