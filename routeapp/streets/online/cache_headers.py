"""What a reply's headers say about keeping it and about asking again (RFC 9110 and RFC 9111)."""

import email.utils
import re
import time
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC

LONGEST_S = 2.0**31
"""What HTTP takes any greater number of seconds to mean."""


@dataclass(frozen=True)
class CachePolicy:
    """The terms on which a server lets its reply be cached."""

    may_keep: bool = True
    lifetime_s: float | None = None
    """For how long after its arrival it may be used without asking. None if that is not said."""
    etag: str = ""
    last_modified: str = ""

    @classmethod
    def of(cls, headers: Mapping[str, str]) -> "CachePolicy":
        directives = _directives(headers.get("Cache-Control", ""))
        return cls(
            may_keep="no-store" not in directives,
            lifetime_s=_lifetime_s(directives, headers),
            etag=headers.get("ETag", ""),
            last_modified=headers.get("Last-Modified", ""),
        )

    def renewed_by(self, newer: "CachePolicy") -> "CachePolicy":
        """Return the policy after a "304 Not Modified", which need not repeat what still holds."""
        return CachePolicy(
            may_keep=newer.may_keep,
            lifetime_s=self.lifetime_s if newer.lifetime_s is None else newer.lifetime_s,
            etag=newer.etag or self.etag,
            last_modified=newer.last_modified or self.last_modified,
        )

    @property
    def conditions(self) -> dict[str, str]:
        """Return the headers that ask for a body only if it has changed."""
        headers = {"If-None-Match": self.etag, "If-Modified-Since": self.last_modified}
        return {name: value for name, value in headers.items() if value}


def retry_after_s(headers: Mapping[str, str]) -> float:
    """Return the wait that a server asks for, in seconds or as a date; 0 if it names none."""
    text = headers.get("Retry-After", "")
    return _seconds(text) or _seconds_until(text, headers)


def _directives(cache_control: str) -> dict[str, str]:
    return dict(re.findall(r'([\w-]+)(?:\s*=\s*("[^"]*"|[^\s,]*))?', cache_control.lower()))


def _lifetime_s(directives: Mapping[str, str], headers: Mapping[str, str]) -> float | None:
    # With a value, no-cache is only about the headers that it lists.
    if directives.get("no-cache") == "":
        return 0.0
    if "max-age" in directives:
        whole_s = _seconds(directives["max-age"].strip('"'))
    elif "Expires" in headers:
        whole_s = _seconds_until(headers["Expires"], headers)
    else:
        return None
    spent_in_other_caches_s = _seconds(headers.get("Age", ""))
    return max(whole_s - spent_in_other_caches_s, 0.0)


def _seconds(text: str) -> float:
    return min(float(text), LONGEST_S) if text.strip().isdecimal() else 0.0


def _seconds_until(date: str, headers: Mapping[str, str]) -> float:
    """Count the seconds until a date by the server's clock, since ours may be wrong.

    A date that cannot be read is past.
    """
    now_s = _epoch_s(headers.get("Date", "")) or time.time()
    return max(_epoch_s(date) - now_s, 0.0)


def _epoch_s(date: str) -> float:
    try:
        moment = email.utils.parsedate_to_datetime(date)
    except (ValueError, OverflowError):
        return 0.0
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
