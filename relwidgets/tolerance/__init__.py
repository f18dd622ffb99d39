"""Whether a device meets its limits, given the scatter and the drift of its parameters."""

from ._covariance import covariance
from ._device import Device
from ._drift import Drift
from ._ellipsoid import Suitability
from ._identification import DriftSet
from ._yields import Yield

__all__ = ["Device", "Drift", "DriftSet", "Suitability", "Yield", "covariance"]
