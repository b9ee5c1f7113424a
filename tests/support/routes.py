"""The application's routes, for tests that must hold for those added later too."""

import re

from fastapi.routing import iter_route_contexts


def all_routes(app):
    """Each (method, path), with parameters spelt `{name}`. A mounted folder or a HEAD is a GET."""
    return sorted(
        {
            (method, re.sub(r":\w+\}", "}", route.path) + ("" if route.methods else "/{file}"))
            for route in iter_route_contexts(app.routes)
            for method in route.methods or ["GET"]
            if method != "HEAD"
        }
    )


def filled(path, value="1"):
    return re.sub(r"\{\w+\}", value, path)
