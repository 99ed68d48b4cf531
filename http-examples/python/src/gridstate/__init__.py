"""Client for Gridstate: DataFrames of terminal measurements in, DataFrames of estimated states out."""

from ._client import Client, Simulation
from ._errors import GridstateError, NoReplyError, ServiceError, ServiceWarning
from ._estimates import Estimates
from ._session import Session

__all__ = [
    "Client",
    "Estimates",
    "GridstateError",
    "NoReplyError",
    "ServiceError",
    "ServiceWarning",
    "Session",
    "Simulation",
]
