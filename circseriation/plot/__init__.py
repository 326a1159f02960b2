"""Pictures of a result, or of any matrix and order."""

from .columns import features
from .matrices import matrix
from .page import explore
from .rings import ring
from .rows import profiles
from .stages import levels
from .standard import OVERVIEW_SIZE as OVERVIEW_SIZE
from .standard import overview
from .trees import tree

__all__ = ["explore", "features", "levels", "matrix", "overview", "profiles", "ring", "tree"]
