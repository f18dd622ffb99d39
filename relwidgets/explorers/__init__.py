"""Ready-made explorers. Each takes your own model, and falls back on a paper's case."""

from typing import TYPE_CHECKING

from ..core._lazy import lazy_attributes

__all__ = [
    "band_drivers",
    "bathtub",
    "contribution_clusters",
    "contribution_pca",
    "contributions",
    "convergence",
    "fault_tree",
    "improvements",
    "measures",
    "principal_axes",
    "rare_event",
    "shared_draws",
    "system_curve",
    "tree_diagram",
    "uncertain_input",
]

if TYPE_CHECKING:
    from ._band_drivers import band_drivers
    from ._bathtub import bathtub
    from ._contribution_clusters import contribution_clusters
    from ._contribution_pca import contribution_pca
    from ._contributions import contributions
    from ._convergence import convergence
    from ._fault_tree import fault_tree
    from ._improvements import improvements
    from ._measures import measures
    from ._principal_axes import principal_axes
    from ._rare_event import rare_event
    from ._shared_draws import shared_draws
    from ._system_curve import system_curve
    from ._tree_diagram import tree_diagram
    from ._uncertain_input import uncertain_input
else:
    __getattr__, __dir__ = lazy_attributes(__name__, {name: f"._{name}" for name in __all__})
