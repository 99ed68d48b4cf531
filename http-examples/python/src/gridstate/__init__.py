"""Client for Gridstate: DataFrames of terminal measurements in, DataFrames of estimated states out."""

from ._client import Client, Simulation
from ._errors import GridstateError, NoReplyError, ServiceError
from ._estimates import Estimates
from ._session import Session
from ._warnings import ServiceWarning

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
