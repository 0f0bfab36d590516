"""How a connection is made on an office network: whom it trusts, and through which proxy."""

import os
import ssl
from functools import cache
from typing import Any
from urllib.parse import urlsplit

import requests
import truststore
from requests.adapters import HTTPAdapter
from requests.utils import get_environ_proxies, select_proxy

BUNDLE_VARIABLES = ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
"""requests reads the first of these that is set."""
PROXY_SCHEMES = ("http", "https", "socks", "socks4", "socks4a", "socks5", "socks5h")


def new_session() -> requests.Session:
    """Make a session for one request. Its adapter keeps connections open, and is thread-safe."""
    session = requests.Session()
    session.mount("http://", _adapter())
    session.mount("https://", _adapter())
    return session


def proxy_for(url: str) -> str:
    """Return the proxy that the variables or the system's settings choose; empty for none.

    It may hold a password, so it goes into no message and no log.
    """
    proxy = select_proxy(url, get_environ_proxies(url)) or ""
    return f"http://{proxy}" if proxy and "://" not in proxy else proxy


def is_address(text: str, schemes: tuple[str, ...]) -> bool:
    try:
        parts = urlsplit(text)
        return parts.scheme in schemes and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def named_bundle() -> tuple[str, str] | None:
    """Return the variable that names a file or folder of further certificates, and its value."""
    for variable in BUNDLE_VARIABLES:
        if path := os.environ.get(variable):
            return variable, path
    return None


class _OfficeAdapter(HTTPAdapter):
    """Trusts the system's certificates, besides those that requests brings or is given."""

    def __init__(self) -> None:
        super().__init__()
        self._contexts: dict[tuple[object, ...], ssl.SSLContext] = {}

    def build_connection_pool_key_attributes(
        self, request: requests.PreparedRequest, verify: Any, cert: Any = None
    ) -> tuple[Any, Any]:
        host: Any
        options: Any
        host, options = super().build_connection_pool_key_attributes(request, verify, cert)
        if host["scheme"] == "https":
            options["ssl_context"] = self._context(host["host"], host["port"], verify)
        return host, options

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        scheme, _, rest = proxy.partition("://")
        if scheme.lower() == "socks":  # GNOME's name for SOCKS 5, which requests does not know.
            proxy = f"socks5h://{rest}"
        elif scheme.lower() == "https":
            options["proxy_ssl_context"] = self._context(proxy)
        return super().proxy_manager_for(proxy, **options)

    def _context(self, *server: object) -> ssl.SSLContext:
        """Return the TLS context of a server.

        Each has its own, since a context makes one handshake at a time and one may stall.
        """
        if server not in self._contexts:
            context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
            context.minimum_version = ssl.TLSVersion.TLSv1_2
            self._contexts[server] = context
        return self._contexts[server]


@cache
def _adapter() -> _OfficeAdapter:
    return _OfficeAdapter()
