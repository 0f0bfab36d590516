"""One HTTP exchange that can be watched and given up at any moment."""

import threading
from collections.abc import Mapping
from concurrent.futures import Future, wait
from contextlib import suppress

import requests

from routeapp import __version__
from routeapp.errors import ServiceError
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.connections import new_session
from routeapp.streets.online.pacing import POLL_S
from routeapp.streets.online.request import Reply, Request
from routeapp.words import Message, tr

USER_AGENT = f"routeapp/{__version__} (desktop planner for waste-collection routes)"
LONGEST_CONNECT_S = 15.0


class Transfer:
    """One exchange, on a thread of its own, since look-ups and reads cannot be interrupted."""

    def __init__(self, request: Request, headers: Mapping[str, str]) -> None:
        self._request = request
        self._headers = {"User-Agent": USER_AGENT, **headers}
        self._outcome: Future[Reply] = Future()
        self._abandoned = threading.Event()
        self._response: requests.Response | None = None
        self._received_bytes = 0

    def run(self, watcher: Watcher) -> Reply:
        """Wait for the reply, and report how much of it has come.

        Raises `StoppedError`, `ServiceError` for a reply that is too large, or what requests
        raises.
        """
        watcher.report(self._request.stage)
        threading.Thread(target=self._work, name="download", daemon=True).start()
        reported_bytes = 0
        try:
            while not wait([self._outcome], POLL_S).done:
                watcher.check()
                if self._received_bytes >= reported_bytes + 100_000:
                    reported_bytes = self._received_bytes
                    stage = Message(
                        "download-progress",
                        stage=self._request.stage,
                        megabytes=reported_bytes / 1e6,
                    )
                    watcher.report(stage, self._fraction())
        except BaseException:
            self._abandon()
            raise
        return self._outcome.result()

    def _fraction(self) -> float | None:
        if self._response is None:
            return None
        raw = self._response.raw
        left: int | None = raw.length_remaining
        return None if left is None else float(raw.tell() / (raw.tell() + left))

    def _abandon(self) -> None:
        """End the exchange. Before the headers there is no socket to shut: it then times out."""
        self._abandoned.set()
        if self._response is not None:
            with suppress(OSError, RuntimeError, ValueError):
                self._response.raw.shutdown()

    def _work(self) -> None:
        try:
            self._outcome.set_result(self._exchange())
        except Exception as error:
            self._outcome.set_exception(error)

    def _exchange(self) -> Reply:
        request = self._request
        with new_session().request(
            "POST" if request.form else "GET",
            request.url,
            data=request.form,
            headers=self._headers,
            timeout=(min(request.timeout_s, LONGEST_CONNECT_S), request.timeout_s),
            stream=True,
        ) as response:
            self._response = response
            return Reply(response.status_code, response.headers, self._read(response))

    def _read(self, response: requests.Response) -> bytes:
        chunks = []
        for chunk in response.iter_content(65_536):
            if self._abandoned.is_set():
                break
            chunks.append(chunk)
            self._received_bytes += len(chunk)
            if self._received_bytes > self._request.largest_bytes:
                raise ServiceError(
                    tr(
                        "{service} sent more than {megabytes:g} MB, the most that routeapp takes. "
                        "Choose a smaller area, or check the service's address.",
                        service=self._request.service.label,
                        megabytes=self._request.largest_bytes / 1e6,
                    )
                )
        return b"".join(chunks)
