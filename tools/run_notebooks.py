"""Run the given notebooks, or all of them, and store their outputs."""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
from nbclient import NotebookClient

SMALL_FIGURES = "--InlineBackend.rc={'figure.dpi': 80}"


def run(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        record_timing=False,
        coalesce_streams=True,
        extra_arguments=[SMALL_FIGURES, "--log-level=ERROR"],
        resources={"metadata": {"path": path.parent}},
    ).execute()
    nbformat.write(notebook, path)


if __name__ == "__main__":
    os.environ["CIRCSERIATION_PROGRESS"] = "0"  # a bar would store timings
    os.environ.pop("MPLBACKEND", None)  # only the kernel's own backend stores figures
    paths = [Path(name) for name in sys.argv[1:]] or sorted(Path("nbs").rglob("*.ipynb"))
    with ProcessPoolExecutor(2) as pool:
        runs = {p: pool.submit(run, p) for p in paths if ".ipynb_checkpoints" not in p.parts}
    failures = [f"{path}: {job.exception()}" for path, job in runs.items() if job.exception()]
    sys.exit("\n".join(failures) or None)
