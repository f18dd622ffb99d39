"""Numbers as people write them: 0.01, 12,500 and 2.5×10⁻⁶."""

import math

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def scientific(value: float, digits: int) -> str:
    if value == 0:
        return "0"
    mantissa, exponent = f"{abs(value):.{digits - 1}e}".split("e")
    mantissa = mantissa.rstrip("0").rstrip(".")
    power = "10" + str(int(exponent)).translate(_SUPERSCRIPTS)
    return ("−" if value < 0 else "") + (power if mantissa == "1" else f"{mantissa}×{power}")


def fixed(value: float, decimals: int, among: float = 0) -> str:
    """Thousands are separated from 10,000 up, and in the company of a number that large."""
    text = f"{value:z{',' if max(abs(value), among) >= 10_000 else ''}.{decimals}f}"
    return text.replace("-", "−")


def format_number(value: float, digits: int = 3) -> str:
    """About ``digits`` significant digits. Whole digits are never rounded away."""
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "∞" if value > 0 else "−∞"
    if value == 0 or not 1e-3 <= abs(value) < 1e7:
        return scientific(value, digits)
    text = fixed(value, max(0, digits - 1 - math.floor(math.log10(abs(value)))))
    return text.rstrip("0").rstrip(".") if "." in text else text
