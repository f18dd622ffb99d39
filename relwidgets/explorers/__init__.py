"""Ready-made explorers. Each takes your own model, and falls back on a paper's case."""

from typing import TYPE_CHECKING

from ..core._lazy import lazy_attributes

__all__ = [
    "alpha_profile",
    "anomaly_monitor",
    "band_drivers",
    "bathtub",
    "canaries",
    "censoring",
    "competing_modes",
    "contribution_clusters",
    "contribution_pca",
    "contributions",
    "convergence",
    "damage_identification",
    "design_centring",
    "device_response",
    "drift_corridor",
    "ellipsoid_gap",
    "evidence_fusion",
    "failure_mechanisms",
    "fault_tree",
    "fit_by_hand",
    "fitted_density",
    "fuzzy_calculator",
    "fuzzy_dependency",
    "fuzzy_derivatives",
    "fuzzy_fault_tree",
    "fuzzy_or_random",
    "health_classifier",
    "heat_shield",
    "improvements",
    "life_consumption",
    "life_workbench",
    "measures",
    "mode_fusion",
    "model_weights",
    "model_workbench",
    "panel_geometry",
    "principal_axes",
    "probability_paper",
    "rare_event",
    "remaining_life",
    "return_levels",
    "shared_draws",
    "shield_depth",
    "signal_features",
    "site_cleanup",
    "site_envelope",
    "site_noise",
    "site_outbreak",
    "site_sensitivity",
    "site_spread",
    "site_stability",
    "suitability_over_time",
    "system_curve",
    "tolerance_region",
    "tree_diagram",
    "triangle_error",
    "uncertain_input",
    "uncertainty_kinds",
    "weibull_family",
]

if TYPE_CHECKING:
    from ._alpha_profile import alpha_profile
    from ._anomaly_monitor import anomaly_monitor
    from ._band_drivers import band_drivers
    from ._bathtub import bathtub
    from ._canaries import canaries
    from ._censoring import censoring
    from ._competing_modes import competing_modes
    from ._contribution_clusters import contribution_clusters
    from ._contribution_pca import contribution_pca
    from ._contributions import contributions
    from ._convergence import convergence
    from ._damage_identification import damage_identification
    from ._design_centring import design_centring
    from ._device_response import device_response
    from ._drift_corridor import drift_corridor
    from ._ellipsoid_gap import ellipsoid_gap
    from ._evidence_fusion import evidence_fusion
    from ._failure_mechanisms import failure_mechanisms
    from ._fault_tree import fault_tree
    from ._fit_by_hand import fit_by_hand
    from ._fitted_density import fitted_density
    from ._fuzzy_calculator import fuzzy_calculator
    from ._fuzzy_dependency import fuzzy_dependency
    from ._fuzzy_derivatives import fuzzy_derivatives
    from ._fuzzy_fault_tree import fuzzy_fault_tree
    from ._fuzzy_or_random import fuzzy_or_random
    from ._health_classifier import health_classifier
    from ._heat_shield import heat_shield
    from ._improvements import improvements
    from ._life_consumption import life_consumption
    from ._life_workbench import life_workbench
    from ._measures import measures
    from ._mode_fusion import mode_fusion
    from ._model_weights import model_weights
    from ._model_workbench import model_workbench
    from ._panel_geometry import panel_geometry
    from ._principal_axes import principal_axes
    from ._probability_paper import probability_paper
    from ._rare_event import rare_event
    from ._remaining_life import remaining_life
    from ._return_levels import return_levels
    from ._shared_draws import shared_draws
    from ._shield_depth import shield_depth
    from ._signal_features import signal_features
    from ._site_cleanup import site_cleanup
    from ._site_envelope import site_envelope
    from ._site_noise import site_noise
    from ._site_outbreak import site_outbreak
    from ._site_sensitivity import site_sensitivity
    from ._site_spread import site_spread
    from ._site_stability import site_stability
    from ._suitability_over_time import suitability_over_time
    from ._system_curve import system_curve
    from ._tolerance_region import tolerance_region
    from ._tree_diagram import tree_diagram
    from ._triangle_error import triangle_error
    from ._uncertain_input import uncertain_input
    from ._uncertainty_kinds import uncertainty_kinds
    from ._weibull_family import weibull_family
else:
    __getattr__, __dir__ = lazy_attributes(__name__, {name: f"._{name}" for name in __all__})
