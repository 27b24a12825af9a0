"""Libraries that load only when they are used."""

from importlib import import_module
from typing import Any

from .errors import Error

_EXTRAS = {"matplotlib": "plot", "hypothesis": "testing", "distributed": "dask", "meshio": "mesh"}


class MissingLibrary(Error, ImportError):
    """An optional library is not installed."""


def library(module: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        library = module.partition(".")[0]
        raise MissingLibrary(
            f"this needs {library}, which is not installed. Run `pip install {library}`, or "
            f'`pip install ".[{_EXTRAS.get(library, library)}]"` in a clone of verified_poly'
        ) from None
