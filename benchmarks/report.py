"""Timing, and tables in Markdown."""

import time


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    texts = [f"{cell:.4f}" if isinstance(cell, float) else str(cell) for cell in cells]
    print("|", " | ".join(text.replace("nan", "-") for text in texts), "|", flush=True)


def seconds(function, repeats=5):
    """The least time of several calls, which leaves out compilation and chance delays."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        function()
        times.append(time.perf_counter() - started)
    return min(times)
