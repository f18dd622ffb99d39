"""``relwidgets reproduce``: the papers' claims, as text or JSON."""

import json
import textwrap

from ..papers import reproduce
from ..papers._claims import value_text


def print_claims(paper: str | None, as_json: bool) -> None:
    claims = reproduce(paper)
    if as_json:
        print(json.dumps([claim.to_dict() for claim in claims], indent=2, allow_nan=False))
        return
    for claim in claims:
        print(f"{claim.verdict:<11} {claim.paper}: {claim.claim}")
        values = f"Printed: {value_text(claim.printed)}. Computed: {value_text(claim.computed)}."
        print(textwrap.indent(textwrap.fill(f"{values} {claim.note}", 88), " " * 12))
    agreed = sum(claim.verdict == "reproduced" for claim in claims)
    print(f"\n{agreed} of {len(claims)} claims reproduced.")
