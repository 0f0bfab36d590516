"""Has numba find the bundle's compiled code wherever the bundle is."""

from pathlib import Path

from numba.core.caching import UserProvidedCacheLocator


class BundleLocator(UserProvidedCacheLocator):
    """numba's own goes by a source's absolute path, and by a hash of the frozen program."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return Path(py_file).parent.name

    def get_source_stamp(self) -> str:
        return "Each build has a folder of its own."
