"""A WSGI application behind keystonemiddleware, which answers with the identity headers that it was given.

The argument is the middleware's configuration in JSON. The first line of output is the application's URL.
"""

import json
import sys
from collections.abc import Iterable
from wsgiref.simple_server import make_server
from wsgiref.types import StartResponse, WSGIEnvironment

from keystonemiddleware.auth_token import AuthProtocol


def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    seen = {
        "user": environ["HTTP_X_USER_NAME"],
        "project": environ["HTTP_X_PROJECT_ID"],
        "roles": sorted(environ["HTTP_X_ROLES"].split(",")),
        "service_user": environ.get("HTTP_X_SERVICE_USER_NAME", ""),
        "storage_url": storage_url(environ["HTTP_X_SERVICE_CATALOG"]),
        # The middleware has no public way to show its own token.
        "middleware_token": middleware._session.get_token(middleware._auth),
    }
    start_response("200 OK", [("Content-Type", "application/json")])
    return [json.dumps(seen).encode()]


def storage_url(catalog: str) -> str:
    (store,) = (service for service in json.loads(catalog) if service["type"] == "object-store")
    return store["endpoints"][0]["publicURL"]


middleware = AuthProtocol(application, json.loads(sys.argv[1]))
with make_server("127.0.0.1", 0, middleware) as server:
    print(f"http://127.0.0.1:{server.server_port}", flush=True)
    server.serve_forever()
