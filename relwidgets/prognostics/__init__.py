"""Prognostics: from loads to damage, detection, remaining life and a decision."""

from ._canaries import CanaryWarning, canary_warning
from ._classification import Classification, classify
from ._evaluation import RulEvaluation, evaluate_rul
from ._evidence import Evidence, bayes, dempster, vote
from ._features import signal_features
from ._identification import Identification, identify_damage
from ._life_consumption import life_from_cycles, load_distribution, miner
from ._mechanisms import (
    Black,
    CoffinManson,
    ConductiveFilament,
    Corrosion,
    DielectricBreakdown,
    HotCarrier,
    Mechanism,
    Stress,
    mechanism_lives,
)
from ._mode_fusion import FusedLife, fuse_modes
from ._monitoring import StateEstimator, sprt
from ._prediction import Prediction, predict_rul
from ._rainflow import ordered_overall_range, rainflow
from ._remaining_life import RemainingLife
from ._trending import competing_modes, double_smoothing, turning_point

__all__ = [
    "Black",
    "CanaryWarning",
    "Classification",
    "CoffinManson",
    "ConductiveFilament",
    "Corrosion",
    "DielectricBreakdown",
    "Evidence",
    "FusedLife",
    "HotCarrier",
    "Identification",
    "Mechanism",
    "Prediction",
    "RemainingLife",
    "RulEvaluation",
    "StateEstimator",
    "Stress",
    "bayes",
    "canary_warning",
    "classify",
    "competing_modes",
    "dempster",
    "double_smoothing",
    "evaluate_rul",
    "fuse_modes",
    "identify_damage",
    "life_from_cycles",
    "load_distribution",
    "mechanism_lives",
    "miner",
    "ordered_overall_range",
    "predict_rul",
    "rainflow",
    "signal_features",
    "sprt",
    "turning_point",
    "vote",
]
