"""Bytes to text."""

import codecs
import re

from .. import _checks as check
from .._errors import InputError
from .report import Report

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls or a password-protected workbook; save it as plain .xlsx",
    b"%PDF": "a PDF; copy the table out of it",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
}
_CODE_PAGES = [f"cp125{n}" for n in range(8)] + ["cp932", "gb18030", "big5", "cp949"]
_ASCII = bytes(range(128))
_SAME_IN_WINDOWS_PAGES = set("\xa0°±µ§".encode("cp1252"))
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")


def decode(data: bytes, encoding: str | None, report: Report) -> str:
    for start, what in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise InputError(f"this file is {what}")
    chosen = encoding or _marked_encoding(data) or _guessed_encoding(data, report)
    try:
        text = data.decode(chosen).rstrip("\x1a")  # DOS ends a file with this
    except (LookupError, TypeError):
        raise InputError(f"unknown encoding {check.brief(encoding)}") from None
    except UnicodeError as error:
        raise InputError(f"the file is not valid {chosen} ({error}); pass encoding=") from None
    if control := _CONTROL_CHARACTER.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"line {line} holds the control character {control[0]!r}, so this is binary data and "
            "not a table in text; if it is text, remove that, or pass encoding="
        )
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8:  # digits and separators have a zero byte in UTF-16
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guessed_encoding(data: bytes, report: Report) -> str:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        valid = data.decode("utf-8", "ignore").encode()
        if len(valid.translate(None, _ASCII)) > 3 * (len(data) - len(valid)):
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"the file is mostly UTF-8, but line {line} is not; correct it, or pass encoding="
            ) from None
    else:
        return "utf-8"
    if set(data.translate(None, _ASCII)) <= _SAME_IN_WINDOWS_PAGES:
        return "cp1252"
    words = list(dict.fromkeys(w for w in re.split(rb"[\r\n\t,;]+", data) if not w.isascii()))
    chosen = _likeliest_code_page(b" ".join(words[:500]))
    report.doubts.append(
        f"The file is not UTF-8 and does not name its code page. It was read as {chosen}, which "
        f"gives {check.brief(words[0].decode(chosen, 'replace'))}; if that is wrong, pass "
        "encoding=."
    )
    return chosen


def _likeliest_code_page(sample: bytes) -> str:
    # Western text has an accent here and there, which is too little for a detector to go on.
    western = not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", sample)
    if western:
        return "cp1252"
    import charset_normalizer

    best = charset_normalizer.from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "latin-1"
