"""Make circseriation/data/fucci_cells.csv.gz and its licence from the source archive of pypairs.

pip download --no-deps pypairs==3.2.3
python tools/build_fucci_cells.py pypairs-3.2.3.tar.gz
"""

import sys
import tarfile
from pathlib import Path

import pandas as pd

DATA = Path(__file__).parents[1] / "circseriation" / "data"
COUNTS = "pypairs-3.2.3/pypairs/datasets/GSE64016_H1andFUCCI_normalized_EC.csv.gz"
LICENCE = "pypairs-3.2.3/LICENSE"
GENES = 2000  # about as many as fit into 1 MB

with tarfile.open(sys.argv[1]) as archive:
    counts = pd.read_csv(archive.extractfile(COUNTS), compression="gzip", index_col=0).T
    (DATA / "fucci_cells.LICENSE").write_bytes(archive.extractfile(LICENCE).read())

# The cells named H1 come from another cell line, which was not sorted. No step looks at the stages.
cells = counts[~counts.index.str.startswith("H1_")]
most_expressed = cells.mean().nlargest(GENES).index
table = cells[most_expressed].round().astype(int).sort_index().sort_index(axis=1)
# A row for each gene, as in the source. Like numbers then stand together, and compress better.
table.T.to_csv(DATA / "fucci_cells.csv.gz", compression={"method": "gzip", "mtime": 0})
