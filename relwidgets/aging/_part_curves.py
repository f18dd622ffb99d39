"""Prepares a study's parts for the kernel, and supplies what the kernel does not compute."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..core._checks import Floats, Ints
from ..core._jit import aligned
from ..core._sampling import CHUNK
from ._inputs import InputTable
from ._parts import Part, Quantity, WeibullPart, weibull_power
from ._weibull_kernel import Block, Layout, make_block

_KERNEL_BLOCK = 512  # samples whose Weibull inputs stay in cache


class PartCurves:
    """Weibull parts go through the kernel, and other parts through their own NumPy formula."""

    def __init__(
        self,
        events: Sequence[str],
        parts: Mapping[str, Part],
        inputs: InputTable,
        times: Floats,
        replacements: Mapping[str, tuple[float, ...]],
    ) -> None:
        self._parts = {row: parts[name] for row, name in enumerate(events) if name in parts}
        self._rows = {row: inputs.rows[events[row]] for row in self._parts}
        self.ages = np.tile(times, (len(events), 1))
        # Per replaced part: the age at which each unit leaves, and how many have left at each time.
        self._renewals: dict[int, tuple[Floats, np.ndarray]] = {}
        for name, moments in replacements.items():
            row, starts = events.index(name), np.array([0.0, *moments])
            retired = np.searchsorted(moments, times, side="left")
            self.ages[row] = times - starts[retired]
            self._renewals[row] = (np.diff(starts), retired)
        self._exact: dict[tuple[int, Quantity], Floats] = {}
        self._weibull = {r: p for r, p in self._parts.items() if isinstance(p, WeibullPart)}
        self.block = _KERNEL_BLOCK if self._weibull or len(events) > 256 else CHUNK
        self._lay_out(len(inputs.inputs))

    def _lay_out(self, input_count: int) -> None:
        """The kernel's table is the draws, then log2 of the scales, then the carried hazards."""
        modes = [
            (self._rows[row][scale], self._rows[row][shape], start, end)
            for row, part in self._weibull.items()
            for scale, shape, start, end in part._modes()
        ]
        columns = np.array(modes, dtype=np.float64).reshape(-1, 4).T.copy()
        self._scale_rows, slots = np.unique(columns[0].astype(np.int64), return_inverse=True)
        counts = [len(part.shapes) for part in self._weibull.values()]
        carried = np.full(len(modes), -1, dtype=np.int64)
        later = np.flatnonzero(np.isfinite(columns[2]))
        carried[later] = input_count + len(self._scale_rows) + np.arange(len(later))
        self.layout = Layout(
            event=np.array(list(self._weibull), dtype=np.int64),
            first=np.cumsum([0, *counts], dtype=np.int64),
            location=np.array([self._rows[r]["location"] for r in self._weibull], dtype=np.int64),
            shape=columns[1].astype(np.int64),
            log_scale=input_count + slots.astype(np.int64),
            carried=carried,
            start=columns[2],
            end=columns[3],
        )
        # The kernel leaves the limit at an age equal to an exact location to the NumPy formula.
        self._at_location = {
            row: at
            for row, part in self._weibull.items()
            if part.location.standard_uncertainty == 0
            and len(at := np.flatnonzero(self.ages[row] == part.location.mean))
        }

    def blocks(self, draws: Floats) -> Iterator[tuple[slice, Block]]:
        """Split draws into blocks, each with all that does not depend on time."""
        carried = []
        for row, part in self._weibull.items():
            if part.boundaries is None:
                continue
            values = self._values(row, draws)
            for scale, shape, start, _ in part._modes()[1:]:
                before = part._curve(Quantity.CUMULATIVE_HAZARD, values, np.array([[start]]))[0]
                skipped = weibull_power(start - values["location"], values[scale], values[shape])
                carried.append(before - skipped)
        logs = slice(len(draws), len(draws) + len(self._scale_rows))
        for first in range(0, draws.shape[1], self.block):
            span = slice(first, first + self.block)
            own = draws[:, span]
            table = aligned((logs.stop + len(carried), own.shape[1]))
            table[: logs.start] = own
            np.log2(own[self._scale_rows], out=table[logs])
            for row, values in enumerate(carried, start=logs.stop):
                table[row] = values[span]
            yield span, make_block(table, logs)

    def extras(self, quantity: Quantity, table: Floats, times: slice) -> tuple[Ints, Floats]:
        """Some events, and an array (event, time, sample) for the kernel to add to them."""
        added = {
            row: self._other_curve(row, quantity, table, times)
            for row in self._parts
            if row not in self._weibull
        }
        if quantity == Quantity.CUMULATIVE_HAZARD:
            # A new unit does not undo the risk that its predecessors ran.
            for row, (lives, retired) in self._renewals.items():
                spent = self._parts[row]._curve(quantity, self._values(row, table), lives[:, None])
                carried = np.vstack([0 * spent[:1], spent.cumsum(axis=0)])[retired[times]]
                added[row] = added.get(row, 0) + carried
        else:
            for row, at in self._at_location.items():
                ages, values = self.ages[row, times], self._values(row, table)
                local = at[(at >= times.start) & (at < times.stop)] - times.start
                added[row] = np.zeros((len(ages), table.shape[1]))
                added[row][local] = self._parts[row]._curve(quantity, values, ages[local, None])
        extras = np.empty((len(added), times.stop - times.start, table.shape[1]))
        for target, curve in zip(extras, added.values(), strict=True):
            target[...] = curve
        return np.array(list(added), dtype=np.int64), extras

    def _other_curve(self, row: int, quantity: Quantity, table: Floats, times: slice) -> Floats:
        part, ages = self._parts[row], self.ages[row, :, None]
        if self._rows[row]:
            return part._curve(quantity, self._values(row, table), ages[times])
        if (row, quantity) not in self._exact:  # the same for every sample, and SciPy is slow
            self._exact[row, quantity] = part._curve(quantity, {}, ages)
        return self._exact[row, quantity][times]

    def _values(self, row: int, table: Floats) -> dict[str, Floats]:
        return {name: table[index] for name, index in self._rows[row].items()}
