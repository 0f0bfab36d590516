"""Turns a failed exchange into an error that names the cause, and what the user can do about it."""

import html
import re
import ssl
from http.client import responses
from pathlib import Path
from urllib.parse import urlsplit

import requests
import socks

from routeapp.errors import ServiceError
from routeapp.streets.online.cache_headers import retry_after_s
from routeapp.streets.online.connections import PROXY_SCHEMES, is_address, named_bundle, proxy_for
from routeapp.streets.online.request import DAY_S, OnlineService, Reply, Request
from routeapp.words import Message, tr, translatable

TRANSIENT_STATUSES = {
    429: "service-rate-limited",
    500: "service-internal-fault",
    502: "service-not-answering",
    503: "service-unavailable",
    504: "service-overloaded",
}
"""The HTTP statuses that are worth another attempt, and the code of the message for each."""
DROPPED = (
    ConnectionResetError,
    ConnectionAbortedError,
    BrokenPipeError,
    ssl.SSLEOFError,
    ssl.SSLZeroReturnError,
    requests.exceptions.ChunkedEncodingError,
    requests.exceptions.ContentDecodingError,
)


class TransientError(ServiceError):
    """A failure that another attempt may not meet. `client` catches it, and words the outcome."""

    def __init__(
        self, trouble: Message, status: int = 0, retry_after_s: float = 0.0, hint: str = ""
    ) -> None:
        super().__init__(trouble)
        self.trouble = trouble
        """A clause, for the stage that is shown while waiting and for the final error."""
        self.status = status
        """0 if no reply came."""
        self.retry_after_s = retry_after_s
        self.hint = hint
        """Advice for when every attempt has failed."""


def unexpected_reply(service: OnlineService, body: bytes) -> ServiceError:
    """Return the error for a reply of the wrong kind, such as a hotel network's sign-in page."""
    if (quote := _quote(body)) is None:
        return ServiceError(
            tr(
                "{service} sent a reply that is cut off or of the wrong kind. "
                "Try again later, and check the service's address and your connection.",
                service=service.label,
            )
        )
    return ServiceError(
        tr(
            '{service} sent a reply that is cut off or of the wrong kind ("{quote}"). '
            "Try again later, and check the service's address and your connection.",
            service=service.label,
            quote=quote,
        )
    )


def require_addresses(request: Request) -> None:
    """Raise `ServiceError` if the service's address, or that of its proxy, is malformed."""
    if not is_address(request.url, ("http", "https")):
        raise _no_web_address(request)
    if (proxy := proxy_for(request.url)) and not is_address(proxy, PROXY_SCHEMES):
        raise ServiceError(
            tr(
                "{service} cannot be reached, since the proxy's address is malformed. Check "
                "HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and the system's proxy settings: write "
                "http://host:port or socks5h://host:port, and in a password write # as %23, "
                "/ as %2F and ? as %3F.",
                service=request.service.label,
            )
        )


def explain_status(reply: Reply, request: Request) -> ServiceError:
    """Return the error for a reply whose HTTP status is not one of success."""
    service = request.service.label
    if reply.status in TRANSIENT_STATUSES:
        return TransientError(
            Message(TRANSIENT_STATUSES[reply.status], service=service, status=reply.status),
            status=reply.status,
            retry_after_s=min(retry_after_s(reply.headers), DAY_S),
        )
    if reply.status == 407:
        return _sign_in_error(request)
    if (quote := _quote(reply.body)) is None:
        return ServiceError(
            tr(
                "{service} refused the request with {status}. "
                "Check the service's address, or try again later.",
                service=service,
                status=_status(reply.status),
            )
        )
    return ServiceError(
        tr(
            '{service} refused the request with {status} ("{quote}"). '
            "Check the service's address, or try again later.",
            service=service,
            status=_status(reply.status),
            quote=quote,
        )
    )


def explain_error(error: Exception, request: Request) -> ServiceError:
    """Return the error for an exchange that gave no whole reply.

    Silence and an unreachable host do not count as transient: the user would only wait longer.
    """
    causes = _causes(error)
    return (
        _bundle_error(request)
        or _certificate_error(causes, request)
        or _proxy_error(causes, request)
        or _connection_error(causes, request)
    )


def _bundle_error(request: Request) -> ServiceError | None:
    """Return the error for a named file of certificates that cannot be used, or None."""
    if urlsplit(request.url).scheme != "https" or not (bundle := named_bundle()):
        return None
    variable, path = bundle
    if Path(path).is_dir():
        return None
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(path)
    except ssl.SSLError:
        fault = translatable(
            "{variable} names the certificate file {path}, which holds no certificates in PEM "
            "(Base-64) form"
        )
    except FileNotFoundError:
        fault = translatable("{variable} names the certificate file {path}, which does not exist")
    except OSError:
        fault = translatable("{variable} names the certificate file {path}, which cannot be read")
    else:
        return None
    return ServiceError(
        tr(
            "{service} was not asked: {fault}. "
            "Correct {variable}, or unset it to rely on the system's certificates.",
            service=request.service.label,
            fault=tr(fault, variable=variable, path=path),
            variable=variable,
        )
    )


def _certificate_error(causes: list[BaseException], request: Request) -> ServiceError | None:
    """Return the error for a certificate that is not trusted, or None if that is not the cause."""
    rejected = [cause for cause in causes if isinstance(cause, ssl.SSLCertVerificationError)]
    if not rejected:
        return None
    # OpenSSL, Windows and macOS each have their own codes, but much the same words.
    reason = str(getattr(rejected[-1], "verify_message", rejected[-1])).strip(" .\r\n")
    if re.search("expired|not yet valid|validity period", reason):
        advice = tr("Check this computer's date and time; if they are right, try again later.")
    elif re.search("mismatch|does not match", reason):
        advice = tr(
            "If your network has a sign-in page, open it in a browser; or check the address."
        )
    else:
        advice = tr(
            "If your network inspects traffic, ask its administrator to install its certificate "
            "on this computer, or name the certificate's file in REQUESTS_CA_BUNDLE."
        )
    return ServiceError(
        tr(
            "{service} at {host} has a certificate that is not trusted ({reason}). {advice}",
            service=request.service.label,
            host=request.host,
            reason=reason,
            advice=advice,
        )
    )


def _proxy_error(causes: list[BaseException], request: Request) -> ServiceError | None:
    """Return the error for a failure before the proxy had put the request through, or None."""
    if not _caused_by(causes, requests.exceptions.ProxyError, socks.ProxyError):
        return None
    # Python's HTTP client gives the proxy's status only in these words.
    tunnel = re.search(r"Tunnel connection failed: (\d+)", " ".join(map(str, causes)))
    status = int(tunnel[1]) if tunnel else 0
    if status == 407 or _caused_by(causes, socks.SOCKS5AuthError):
        return _sign_in_error(request)
    service, proxy, host = request.service.label, _proxy_name(request), request.host
    if status in TRANSIENT_STATUSES:
        return TransientError(
            Message("proxy-got-no-answer", service=service, proxy=proxy, status=_status(status)),
            hint=tr("If it lasts, ask your network's administrator to allow {host}.", host=host),
        )
    if status or _caused_by(causes, socks.SOCKS4Error, socks.SOCKS5Error):
        return ServiceError(
            tr(
                "{service} cannot be reached: {proxy} does not put it through ({answer}). "
                "Ask your network's administrator to allow {host}.",
                service=service,
                proxy=proxy,
                answer=_status(status) if status else str(causes[-1]),
                host=host,
            )
        )
    if _caused_by(causes, *DROPPED):
        return TransientError(
            Message("proxy-dropped-connection", service=service, proxy=proxy),
            hint=tr(
                "If it lasts, check HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and the system's proxy "
                "settings."
            ),
        )
    if _caused_by(causes, ssl.SSLError):
        return ServiceError(
            tr(
                "{service} cannot be reached: {proxy} does not speak HTTPS. "
                "Start the proxy's address with http://, even in HTTPS_PROXY.",
                service=service,
                proxy=proxy,
            )
        )
    return ServiceError(
        tr(
            "{service} cannot be reached: {proxy} does not answer as a proxy of that kind. "
            "Check HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and the system's proxy settings; "
            "away from the office, switch the proxy off.",
            service=service,
            proxy=proxy,
        )
    )


def _sign_in_error(request: Request) -> ServiceError:
    """Return the error for a proxy that wants a user name and password, or other ones."""
    proxy = urlsplit(proxy_for(request.url))
    if proxy.username:
        trouble = tr(
            "{service} cannot be reached: {proxy} does not accept the user name and password. "
            "Check them.",
            service=request.service.label,
            proxy=_proxy_name(request),
        )
    else:
        trouble = tr(
            "{service} cannot be reached: {proxy} asks you to sign in. "
            "Set {variable} to {scheme}://user:password@{address}.",
            service=request.service.label,
            proxy=_proxy_name(request),
            variable=f"{urlsplit(request.url).scheme.upper()}_PROXY",
            scheme=proxy.scheme or "http",
            address=proxy.netloc or "host:port",
        )
    advice = tr(
        "If it takes only a Windows sign-in (NTLM or Kerberos), ask your network's "
        "administrator to let {host} through without one.",
        host=request.host,
    )
    return ServiceError(f"{trouble} {advice}")


def _connection_error(causes: list[BaseException], request: Request) -> ServiceError:
    """Return the error for a failure in which neither a certificate nor a proxy is at fault."""
    if isinstance(causes[0], ValueError):
        return _no_web_address(request)
    service, host = request.service.label, request.host
    if _caused_by(causes, TimeoutError):
        return ServiceError(
            tr(
                "{service} at {host} did not answer in time. Try again later.",
                service=service,
                host=host,
            )
        )
    if _caused_by(causes, *DROPPED):
        return TransientError(
            Message("service-dropped-connection", service=service),
            hint=tr(
                "If it lasts, a firewall may be cutting it: ask your network's administrator to "
                "allow {host}.",
                host=host,
            ),
        )
    if _caused_by(causes, ssl.SSLError):
        return ServiceError(
            tr(
                "{service} at {host} does not offer a secure connection. If your network has a "
                "sign-in page, open it in a browser; or check the address, which may need http://.",
                service=service,
                host=host,
            )
        )
    return ServiceError(
        tr(
            "{service} at {host} cannot be reached. Check your internet connection.",
            service=service,
            host=host,
        )
    )


def _no_web_address(request: Request) -> ServiceError:
    return ServiceError(
        tr(
            "{service} has the address '{address}', which is no web address; "
            "use one that starts with https://.",
            service=request.service.label,
            address=request.url.partition("?")[0],
        )
    )


def _proxy_name(request: Request) -> Message:
    """Name the request's proxy, without its user name and password."""
    proxy = urlsplit(proxy_for(request.url))
    if not proxy.netloc:
        return Message("proxy-without-address")
    code = "socks-proxy-at" if proxy.scheme.startswith("socks") else "proxy-at"
    return Message(code, address=proxy.netloc.rpartition("@")[2])


def _status(status: int) -> str:
    return f"HTTP {status} {responses.get(status, '')}".strip()


def _causes(error: BaseException) -> list[BaseException]:
    """List the error and all that led to it. urllib3 passes some on only as an argument."""
    inner = [argument for argument in error.args if isinstance(argument, BaseException)]
    cause = error.__cause__ or error.__context__ or next(iter(inner), None)
    return [error, *_causes(cause)] if cause else [error]


def _caused_by(causes: list[BaseException], *kinds: type[BaseException]) -> bool:
    return any(isinstance(cause, kinds) for cause in causes)


def _quote(body: bytes) -> str | None:
    """Return the gist of an error page: Overpass's own line, or else the page's title."""
    page = body[:10_000].decode(errors="replace")
    found = re.search(r"Error</strong>:([^<]+)", page) or re.search(r"<title>([^<]+)", page)
    return " ".join(html.unescape(found[1]).split())[:200] if found else None
