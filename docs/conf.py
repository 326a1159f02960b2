"""Sphinx builds the site from the README, the pages in docs/ and the notebooks' stored outputs."""

import json
import re
import shutil
from pathlib import Path

import yaml

project = "circseriation"
copyright = "2026, the circseriation developers"
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/*.md", "nbs/*.ipynb", "nbs/*/*.ipynb"]
exclude_patterns = ["**/.ipynb_checkpoints"]
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 2
nb_execution_mode = "off"
autodoc_typehints = "none"
default_role = "code"
html_theme = "furo"
html_title = project
html_static_path = ["static"]
html_css_files = ["site.css"]
html_copy_source = False

REFERENCE = ["api", "command_line", "formats", "limits", "benchmarks", "paper_map"]


def navigation():
    sidebar = yaml.safe_load((Path(__file__).parents[1] / "nbs/sidebar.yml").read_text())
    parts = [
        (part["section"], [f"nbs/{name}" for name in part["contents"]])
        for part in sidebar["website"]["sidebar"]["contents"]
    ]
    parts.insert(1, ("Reference", [*(f"docs/{name}" for name in REFERENCE), "CONTRIBUTING"]))
    return "".join(
        "\n".join(["\n```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```\n"])
        for caption, pages in parts
    )


def without_directives(text):
    """The notebook without its hidden cells and its `#|` lines."""
    notebook = json.loads(text)
    cells = []
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        if not re.match(r"# ?\| (hide|default_exp)", source):
            cells.append(cell | {"source": re.sub(r"(?m)^# ?\|.*\n", "", source)})
    notebook["metadata"]["language_info"] = {"name": "python", "file_extension": ".py"}
    return json.dumps(notebook | {"cells": cells})


def prepare(app, name, source):
    if name == root_doc:
        source[0] += navigation()
    elif name.startswith("nbs/"):
        source[0] = without_directives(source[0])


def add_front_page(app, error):
    if error is None:
        shutil.copy(app.outdir / "README.html", app.outdir / "index.html")


def setup(app):
    app.connect("source-read", prepare)
    app.connect("build-finished", add_front_page)
