"""The real data sets, which are kept beside the checkout because they belong to their authors."""

import json
from pathlib import Path

import pandas as pd

SHARED = Path(__file__).resolve().parents[2] / "shared"
REAL = SHARED / "real"


def load(name):
    """(data, options for `seriate`, true phases or positions)."""
    meta = json.loads((REAL / name / "meta.json").read_text())
    data = pd.read_csv(next((REAL / name).glob("data.csv*")), index_col=0)
    truth = pd.read_csv(REAL / name / "truth.csv", index_col=0).iloc[:, 0].loc[data.index]
    options = {"metric": meta["metric"], "topology": meta["topology"]}
    if meta["kind"] == "similarity":
        options["similarity"] = True
    return data.to_numpy(), options, truth.to_numpy()


def baselines():
    return pd.read_csv(REAL / "baselines.csv", index_col=0)
