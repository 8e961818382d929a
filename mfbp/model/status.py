"""How a run ended: proved, out of time or stopped, or proved to have no answer."""

from typing import Literal

Status = Literal["optimal", "time_limit", "infeasible"]
