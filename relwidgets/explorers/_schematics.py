"""Circuit diagrams of the two filters."""

from ..core._checks import Floats
from ._sketch import Sketch


def _resistor(sketch: Sketch, x: float, y: float, label: str) -> None:
    """It is 100 wide, leads included."""
    sketch.line([(x, y), (x + 28, y)])
    sketch.box(x + 28, y - 8, 44, 16, "blue")
    sketch.line([(x + 72, y), (x + 100, y)])
    sketch.text(x + 50, y + 20, label)


def _capacitor(sketch: Sketch, x: float, top: float, bottom: float, label: str) -> None:
    middle = (top + bottom) / 2
    for end, plate in ((top, middle - 4), (bottom, middle + 4)):
        sketch.line([(x, end), (x, plate)])
        sketch.line([(x - 12, plate), (x + 12, plate)], "blue")
    sketch.text(x + 18, middle, label, "start")


def _terminals(sketch: Sketch, x: float, y: float, ground: float, label: str, anchor: str) -> None:
    for level in (y, ground):
        sketch.dot(x, level, 3.5, fill=0.05)
    sketch.text(x + (10 if anchor == "start" else -10), (y + ground) / 2, label, anchor)


def draw_low_pass(parts: Floats) -> Sketch:
    sketch = Sketch(460, 100, "A resistor in series, and a capacitor across the output")
    _resistor(sketch, 90, 18, f"R = {parts[0]:.0f} Ω")
    sketch.line([(190, 18), (380, 18)])
    sketch.line([(90, 88), (380, 88)])
    _capacitor(sketch, 240, 18, 88, f"C = {1e6 * parts[1]:.3f} µF")
    for y in (18, 88):
        sketch.dot(240, y)
    _terminals(sketch, 87, 18, 88, "input", "end")
    _terminals(sketch, 383, 18, 88, "output", "start")
    return sketch


def draw_sallen_key(parts: Floats) -> Sketch:
    sketch = Sketch(560, 135, "A Sallen-Key low-pass stage of unity gain")
    _resistor(sketch, 60, 66, f"R1 = {parts[0] / 1e3:.2f} kΩ")
    _resistor(sketch, 160, 66, f"R2 = {parts[1] / 1e3:.1f} kΩ")
    _capacitor(sketch, 160, 6, 66, f"C1 = {1e9 * parts[2]:.1f} nF")
    _capacitor(sketch, 280, 66, 128, f"C2 = {1e9 * parts[3]:.2f} nF")
    sketch.line([(260, 66), (380, 66)])
    sketch.line([(380, 30), (380, 78), (425, 54)], fill=0.05)
    sketch.text(388, 43, "−")
    sketch.text(388, 64, "+")
    sketch.line([(160, 6), (450, 6), (450, 54)])
    sketch.line([(360, 6), (360, 42), (380, 42)])
    sketch.line([(425, 54), (490, 54)])
    sketch.line([(60, 128), (490, 128)])
    for x, y in ((160, 66), (280, 66), (280, 128), (360, 6), (450, 54)):
        sketch.dot(x, y)
    _terminals(sketch, 57, 66, 128, "input", "end")
    _terminals(sketch, 493, 54, 128, "output", "start")
    return sketch
