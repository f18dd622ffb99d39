"""Exact probability and uncertainty against SCRAM, on the public Open-PSA models."""

import csv
import re
import subprocess
import tempfile
import time
from pathlib import Path

import relwidgets as rw
from tests.conftest import REFERENCE
from tests.faulttree import scram

FOLDER = REFERENCE / "openpsa"
TRIALS = 100_000
PATIENCE = 40


def timed(function):
    start = time.perf_counter()
    result = function()
    return time.perf_counter() - start, result


def ours(path):
    return timed(lambda: rw.faulttree.read_openpsa(path).probability())


def theirs(path, *options):
    return timed(lambda: scram.report([path], "-l", "1", *options, timeout=PATIENCE))


def exact_probabilities():
    with (FOLDER / "expected.csv").open() as file:
        paths = [FOLDER / row["file"] for row in csv.DictReader(file) if row["top_probability"]]
    ours(paths[0])
    rows = [(path.stem, ours(path)[0], theirs(path)[0]) for path in paths]
    total = ("all", sum(row[1] for row in rows), sum(row[2] for row in rows))
    print(f"exact probability of {len(rows)} trees, reading included: ours, SCRAM")
    for name, own, peer in [*sorted(rows, key=lambda row: -row[1])[:4], total]:
        print(f"{name:12} {own:6.2f} s {peer:6.2f} s {peer / own:5.1f}×")


def uncertainty():
    lognormal = (
        r'<lognormal-deviate>\g<0><float value="3"/><float value="0.95"/></lognormal-deviate>'
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "baobab1.xml")
        path.write_text(re.sub(r"<float [^>]*/>", lognormal, (FOLDER / path.name).read_text()))

        def run():
            return rw.aging.AgingStudy(rw.faulttree.read_openpsa(path), times=[8760]).run(TRIALS)

        own, result = min((timed(run) for _ in range(5)), key=lambda pair: pair[0])
        options = ("--uncertainty", "true", "--num-trials", str(TRIALS))
        peer, report = min((theirs(path, *options) for _ in range(2)), key=lambda pair: pair[0])
    print(f"{TRIALS:,} samples of baobab1: ours {own:.2f} s, SCRAM {peer:.2f} s, {peer / own:.1f}×")
    print(f"means: {result.mean[0]:.4g} and {report.find('.//measure/mean').get('value')}")


def hard_tree():
    path = FOLDER / "das9701.xml"
    seconds, probability = ours(path)
    try:
        peer = f"{theirs(path)[0]:.0f} s"
    except subprocess.TimeoutExpired:
        peer = f"unfinished after {PATIENCE} s"
    print(f"das9701: {probability:.6g} in {seconds:.0f} s; SCRAM {peer}")


def main():
    exact_probabilities()
    uncertainty()
    hard_tree()
