"""The server's half of the Tasks page: the tree as it is shown, and the edits that its script sends."""

from .batch import carry_out
from .edits import read
from .state import state_of

__all__ = ["carry_out", "read", "state_of"]
