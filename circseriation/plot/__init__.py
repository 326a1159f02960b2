"""Pictures of a result, or of any matrix and order."""

from .matrices import matrix
from .rings import ring
from .rows import profiles
from .stages import levels
from .standard import OVERVIEW_SIZE as OVERVIEW_SIZE
from .standard import overview
from .trees import tree

__all__ = ["levels", "matrix", "overview", "profiles", "ring", "tree"]
