"""Sends all of a frame's widget updates as one message, which js/relay.js hands out.

Separate messages each cost the kernel, the server and the browser, and the page repaints between
them, so that a band would move before its line.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ipywidgets.widgets.widget import _remove_buffers

_collecting = threading.local()


@contextmanager
def relayed(carrier: Any, enabled: bool) -> Iterator[None]:
    """Collect what `patch` changes on this thread, and send it through ``carrier`` at the end."""
    updates: list[tuple[Any, set[str]]] = []
    _collecting.updates = updates if enabled else None
    try:
        yield
    finally:
        _collecting.updates = None
        messages, buffers = [], []
        for widget, names in updates:
            state, paths, own = _remove_buffers(widget.get_state(names))
            messages.append(
                [widget.model_id, {"method": "update", "state": state, "buffer_paths": paths}]
            )
            buffers += own
        if messages:
            carrier.send({"updates": messages}, buffers)


def patch(widget: Any, **values: Any) -> int:
    """Set the traits that differ, in one update. Returns the number of messages sent now."""
    changed = {name: new for name, new in values.items() if not _equal(getattr(widget, name), new)}
    if not changed:
        return 0
    updates = getattr(_collecting, "updates", None)
    with widget.hold_sync():
        for name, value in changed.items():
            setattr(widget, name, value)
        if updates is not None:
            updates.append((widget, set(changed)))
            widget._states_to_send.clear()
    return int(updates is None)


def _equal(old: Any, new: Any) -> bool:
    if hasattr(old, "tobytes") and hasattr(new, "tobytes"):
        return bool(old.tobytes() == new.tobytes())  # so that NaN equals NaN
    return not hasattr(old, "shape") and not hasattr(new, "shape") and bool(old == new)
