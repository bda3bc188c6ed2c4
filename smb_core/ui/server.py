"""What the app adds to Streamlit's server. Nothing here loads the core, so that the server can listen early."""

from fnmatch import fnmatchcase
from ipaddress import ip_address
from urllib.parse import unquote, urlsplit

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit import get_option

from smb_core.ui.tab import STAGE_PATH, Tab

_MOST_REQUEST_BYTES = 200_000
_PROXY_HEADERS = ("forwarded", "via", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip")
_REFUSAL = (
    "Open the app by the address that it printed. To serve it through a proxy, start it with --allow-host NAME, "
    "and let the proxy pass on the Host header."
)


def stage_route() -> Route:
    """Answers the stage without a rerun, which would cost the browser more than a preview costs the server."""

    async def endpoint(request: Request) -> Response:
        tab = Tab.known.get(request.headers.get("x-tab", ""))
        if tab is None:
            return PlainTextResponse("This tab is not known. Reload the page.", 404)
        if not 0 < int(request.headers.get("content-length", 0)) <= _MOST_REQUEST_BYTES:
            return PlainTextResponse("The request is empty or too long.", 400)
        return Response(await run_in_threadpool(_answer, await request.body(), tab), media_type="application/json")

    Tab.reachable = True
    # Under any base path: Streamlit does not put its own before our routes, and may not have read its options yet.
    return Route(f"/{{base:path}}{STAGE_PATH}", endpoint, methods=["POST"])


def _answer(request: bytes, tab: Tab) -> str:
    from smb_core.ui.stage.answers import answer

    return answer(request, tab)


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class OriginCheck:
    """Turns away other sites' pages before Streamlit sees them: to judge one, it would look up our outside address."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "lifespan":
            if not _welcome(Headers(scope=scope)):
                if scope["type"] == "websocket":
                    return await send({"type": "websocket.close", "code": 1008})
                return await PlainTextResponse(_REFUSAL, 403)(scope, receive, send)
            if _stays_on_this_machine(scope):  # compressing would only take time
                scope["headers"] = [header for header in scope["headers"] if header[0] != b"accept-encoding"]
            scope["path"] = _with_base_as_given(scope["path"])
        await self._app(scope, receive, send)


def _with_base_as_given(path: str) -> str:
    """A request's path arrives decoded, but Streamlit's routes and cookies have the base path with its escapes."""
    base = "/" + get_option("server.baseUrlPath").strip("/")
    if f"{path}/".startswith(f"{unquote(base)}/"):
        return base + path.removeprefix(unquote(base))
    return path


def _welcome(headers: Headers) -> bool:
    host, origin, allowed = headers.get("host", ""), headers.get("origin"), get_option("server.allowedHosts")
    try:
        name = _name_in(host)
        same_site = (
            origin is None or urlsplit(origin).netloc == host or origin in get_option("server.corsAllowedOrigins")
        )
    except ValueError:
        return False
    patterns = [pattern.strip().lower().rstrip(".") for pattern in allowed]  # as Streamlit reads them
    return same_site and (not patterns or any(fnmatchcase(name, pattern) for pattern in patterns))


def _stays_on_this_machine(scope: Scope) -> bool:
    """A proxy on this machine connects as a browser here does, so only the headers tell them apart."""
    headers, client = Headers(scope=scope), scope.get("client")
    if not client or not is_loopback(client[0]) or any(name in headers for name in _PROXY_HEADERS):
        return False
    site = urlsplit(headers.get("origin", "")).netloc or headers.get("host", "")
    return is_loopback(_name_in(site))


def _name_in(host: str) -> str:
    return (urlsplit(f"//{host}").hostname or "").rstrip(".")
