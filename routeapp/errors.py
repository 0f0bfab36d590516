"""Every error that routeapp raises on purpose. Each message is written for the user to read."""

from pathlib import Path

from routeapp.words import Message, tr


class RouteappError(Exception):
    """Base of the errors below."""


class InputError(RouteappError):
    """A file, value or choice cannot be used. Says what is wrong, where, and what to do."""

    @classmethod
    def unreadable(cls, path: Path, error: OSError) -> "InputError":
        """Make the error for a file that the system will not open."""
        if isinstance(error, FileNotFoundError):
            return cls(tr("{path} does not exist. Check its name and folder.", path=path))
        if path.is_dir():
            return cls(tr("{path} is a folder. Name a file inside it.", path=path))
        return cls(tr("{path} cannot be read: {cause}.", path=path, cause=error.strerror or error))


class BadValueError(InputError):
    """One value cannot be read. A list of points keeps the `fault` as a note on its row."""

    def __init__(self, fault: Message) -> None:
        super().__init__(fault)
        self.fault = fault
        """What is wrong and what to write instead, without the last full stop."""

    def __str__(self) -> str:
        return tr("{fault}.", fault=self.fault)


class TooLargeError(InputError):
    """A map is too large, though a district of it may not be."""

    def __str__(self) -> str:
        return tr(
            "{reason} Open a smaller district of it: in the window, first draw an area or "
            "show a place on the map; on the command line, give --area or --bbox.",
            reason=self.args[0],
        )


class NoSurroundingsError(InputError):
    """The map's addresses and footpaths cannot be had. A list of points can do without them."""

    def __init__(self, message: str, downloadable: bool = False) -> None:
        super().__init__(message)
        self.downloadable = downloadable
        """A download would bring them, if the user allows one and it succeeds."""


class ServiceError(RouteappError):
    """An online service failed or could not be reached."""


class BlockedError(ServiceError):
    """A service has shut this client out. Asking again would not help."""


class CheckError(RouteappError):
    """A result failed its independent check. This is a fault in routeapp, not in the input."""


class StoppedError(RouteappError):
    """The user stopped the work before it had a result."""


def damage_in_words(error: Exception) -> str:
    """Say what a library's error tells of the file that it was parsing."""
    if isinstance(error, KeyError):
        return tr("{name} is missing", name=error)
    if isinstance(error, RecursionError):
        return tr("it nests too deep")
    if isinstance(error, TypeError | AttributeError):
        return tr("a value is empty or of the wrong kind")
    return str(error)[:100]
