"""One hard query, or many files, on a Dask cluster. It needs the extra `sworn[cluster]`.

Dask schedules, carries and retries the tasks. The workers are not trusted: an answer is returned
only once the checker in this process has verified its certificate.
"""

try:
    import distributed as _distributed  # noqa: F401
except ImportError as error:
    raise ImportError("sworn.cluster needs Dask: install sworn[cluster]") from error

from ._batch import batch
from ._solve import Result, solve

__all__ = ["Result", "batch", "solve"]
