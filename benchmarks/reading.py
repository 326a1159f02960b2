"""What it costs to read text, beside the guard's estimate; and what it costs to refuse a file.

Each file is read in a process of its own, so that its peak memory can be told apart.
"""

import gzip
import io
import json
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
from report import heading, row

from circseriation import InputError, read
from circseriation.io.source import text_cost


def peak_bytes():
    """The most memory that this process has held. Linux's `ru_maxrss` includes its parent's."""
    if (status := Path("/proc/self/status")).exists():
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def read_here(path, features):
    before, started = peak_bytes(), time.process_time()
    try:
        with warnings.catch_warnings(action="ignore"):
            read(path, features=features == "True")
        outcome = "read"
    except InputError:
        outcome = "refused"
    print(json.dumps([outcome, time.process_time() - started, before, peak_bytes()]))


def measured(content, features=False):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "data")).write_bytes(content)
        return json.loads(subprocess.check_output([sys.executable, __file__, path, str(features)]))


def honest_files(rng):
    counts = pd.DataFrame(rng.poisson(0.1, (2000, 2000))).add_prefix("gene")
    levels = pd.DataFrame(rng.random((10_000, 200)).round(4)).add_prefix("sample")
    a, b = np.triu_indices(1000, 1)
    pairs = (
        pd.DataFrame({"a": a, "b": b}).map("taxon{}".format).assign(d=rng.random(len(a)).round(4))
    )
    yield "2,000 × 2,000 counts", counts.to_csv(), True
    yield "the same, with a text column", counts.assign(kind="cell").to_csv(), True
    yield "10,000 × 200 decimals with gaps", levels.mask(levels < 0.05).to_csv(), True
    yield "499,500 pairs", pairs.to_csv(index=False), False
    yield "a condensed vector of 499,500 digits", "1\n" * len(a), False


def costly_files():
    yield "a gzip of 60 million lines of `0`", gzip.compress(b"0\n" * 60_000_000)
    yield "a gzip of one line of 60 million cells", gzip.compress(b"0," * 60_000_000)
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for number in range(1, 1800):
        book.active[f"XFD{number}"] = 1
    book.save(stream)
    yield "a workbook with 1,799 cells in column XFD", stream.getvalue()


def main():
    heading("Reading text", "text", "MB", "CPU seconds", "peak MB", "estimated MB")
    for name, text, features in honest_files(np.random.default_rng(0)):
        outcome, seconds, before, after = measured(content := text.encode(), features)
        assert outcome == "read", name
        megabytes = [
            round(size / 1e6) for size in (len(content), after - before, text_cost(content))
        ]
        row(name, megabytes[0], f"{seconds:.1f}", *megabytes[1:])
    heading(
        "Small but costly files", "file", "KB", "outcome", "CPU seconds", "peak MB of the process"
    )
    for name, content in costly_files():
        outcome, seconds, _, peak = measured(content)
        row(name, round(len(content) / 1e3), outcome, f"{seconds:.1f}", round(peak / 1e6))


if __name__ == "__main__":
    read_here(*sys.argv[1:]) if sys.argv[1:] else main()
