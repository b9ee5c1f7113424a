"""All that other people's scripts, programs and bookmarks can rely on, as plain data.

Each subject, such as a command or a route, has `offers` and `needs`. A later version may offer
more and need less.
"""

import inspect
import re
import warnings
from importlib.metadata import entry_points
from typing import Literal, get_args, get_origin

import lxml.html
from fastapi.openapi.utils import get_openapi
from fastapi.routing import RouteContext, iter_route_contexts
from pydantic import BaseModel
from typer.main import get_command

import planner
from app.cli.main import cli
from app.core.settings import Settings, variable
from tests.support.furnished import look_everywhere
from tests.support.routes import all_routes


def subject(offers=(), needs=()):
    return {"offers": sorted(set(offers)), "needs": sorted(set(needs))}


def broken_promises(released, present):
    """What a user of `released` would find missing, or newly asked of them."""
    for name, was in released.items():
        if (now := present.get(name)) is None:
            yield f"{name} is gone"
            continue
        yield from (f"{name} lost {fact}" for fact in was["offers"] if fact not in now["offers"])
        yield from (f"{name} now needs {fact}" for fact in now["needs"] if fact not in was["needs"])


def whole_surface(app, client):
    """`client` is signed in as the admin of a furnished installation."""
    return {
        **commands(get_command(cli)),
        **settings(Settings),
        **library(planner),
        **api(app.openapi()),
        **pages(app),
        **forms(app, client),
    }


def commands(command, name="quaygate"):
    offers, needs = [], []
    hints = getattr(command.callback, "__annotations__", {})
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    for one in command.params:
        flags = [f"argument {arguments.index(one) + 1}"] if one in arguments else one.opts
        offers += [*flags, *one.secondary_opts]
        offers += [f"{flags[0]} {choice}" for choice in _choices(hints[one.name])]
        offers += [f"{flags[0]} repeats"] * one.multiple
        offers += [f"{flags[0]} takes no value"] * bool(getattr(one, "is_flag", False))
        offers += [f"{flags[0]} = {one.default!r}"] * (one.default is not None)
        needs += flags[:1] * one.required
    if name == "quaygate":
        scripts = entry_points(group="console_scripts", name=name)
        offers += ["a script" for script in scripts if callable(script.load())]
    found = {f"command {name}": subject(offers, needs)}
    for word, child in getattr(command, "commands", {}).items():
        found |= commands(child, f"{name} {word}")
    return found


def _choices(annotation):
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return [choice for part in get_args(annotation) for choice in _choices(part)]


def settings(model):
    fields = {variable(name): field for name, field in model.model_fields.items()}
    defaults = [f"{name} = {field.default}" for name, field in fields.items()]
    needs = [name for name, field in fields.items() if field.is_required()]
    return {"settings": subject([*fields, *defaults], needs)}


def library(module):
    found = {}
    for name in module.__all__:
        thing = getattr(module, name)
        found |= _class(name, thing) if inspect.isclass(thing) else _function(name, thing)
    return found


def _function(name, function):
    offers, needs = [], []
    for place, one in enumerate(inspect.signature(function).parameters.values(), start=1):
        if one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD):
            offers.append(one.kind.description)
            continue
        offers += [f"{one.name} by name"] * (one.kind != one.POSITIONAL_ONLY)
        offers += [f"{one.name} in place {place}"] * (one.kind != one.KEYWORD_ONLY)
        needs += [one.name] * (one.default is one.empty)
    return {f"library {name}": subject(offers, needs)}


def _class(name, kind):
    found = _model(name, kind) if issubclass(kind, BaseModel) else _function(name, kind)
    ours = [base for base in kind.__mro__ if base.__module__.startswith("planner")]
    members = {member for base in ours for member in vars(base)}
    for member in sorted(one for one in members if not one.startswith(("_", "model_"))):
        value = getattr(kind, member)
        path = f"{name}.{member}"
        found |= _function(path, value) if callable(value) else {f"library {path}": subject()}
    return found


def _model(path, model):
    """A model within another goes by its path, since its class's name is not public."""
    fields = model.model_fields
    aliases = [field.alias for field in fields.values() if field.alias]
    needs = [name for name, field in fields.items() if field.is_required()]
    found = {f"library {path}": subject([*fields, *aliases], needs)}
    for name, field in fields.items():
        for inner in list(_models_in(field.annotation))[:1]:
            found |= _model(f"{path}.{name}", inner)
    return found


def _models_in(annotation):
    if inspect.isclass(annotation) and issubclass(annotation, BaseModel):
        yield annotation
    for part in get_args(annotation):
        yield from _models_in(part)


def api(document):
    """A field may be added to an answer. In a request it must be optional."""
    schemas, found, sent = document["components"]["schemas"], {}, set()
    for path, verbs in document["paths"].items():
        for verb, operation in verbs.items():
            route = _operation(operation)
            route["offers"] += [operation["operationId"], *_answers(operation)]
            found[f"api {verb.upper()} {path}"] = subject(**route)
            sent |= _reachable(operation.get("requestBody", {}), schemas)
    for name, schema in schemas.items():
        needs = schema.get("required", ()) if name in sent else ()
        found[f"schema {name}"] = subject(_fields(schema), needs)
    return found


class _Described(RouteContext):
    include_in_schema = True


def pages(app):
    """The pages are not in the API's description, so one is made of them here."""
    found = {f"route {method} {path}": subject() for method, path in all_routes(app)}
    hidden = [
        _Described(route.route, route._route_context)
        for route in iter_route_contexts(app.routes)
        if getattr(route, "dependant", None) and not route.include_in_schema
    ]
    with warnings.catch_warnings():
        # Pages need no operation ids of their own.
        warnings.filterwarnings("ignore", "Duplicate Operation ID")
        document = get_openapi(title="Pages", version="0", routes=hidden)
    for path, verbs in document["paths"].items():
        for verb, operation in verbs.items():
            route = _operation(operation, bodies=False)
            for name in _reachable(operation.get("requestBody", {}), {}):
                body = document["components"]["schemas"][name]
                route["offers"] += _fields(body)
                route["needs"] += body.get("required", ())
            found[f"route {verb.upper()} {path}"] = subject(**route)
    return found


def forms(app, client):
    """The fields that each form sends. Most routes read theirs by hand, and declare none."""
    shown = [answer for route in look_everywhere(app, client).values() for answer in route.values()]
    key = client.get("/api/v1/schedules/1/revisions/2/plan").json()["calls"][0]["key"]
    shown.append(client.get("/drafts/1", params={"call": key}))
    rows = "vessel,eta,service,terminal\nA,03/04/2190 08:00,S,T1\nB,03/04/2190 09:00,S,T2"
    for address in ("/terminals/1/upload", "/schedules/1/upload"):
        shown.append(client.post(address, data={"pasted": rows}))
    found = {}
    for page in shown:
        if page.status_code == 200 and "text/html" in page.headers["Content-Type"]:
            for form in lxml.html.fromstring(page.text).forms:
                action = (form.action or page.url.path).partition("#")[0].partition("?")[0]
                action = re.sub(r"/public/[^/]+", "/public/TOKEN", action)
                names = form.xpath(".//input/@name | .//select/@name | .//textarea/@name")
                names += form.xpath(".//button/@name")
                name = _without_numbers(f"form {form.method} {action}")
                found.setdefault(name, []).extend(map(_without_numbers, names))
    return {name: subject(fields) for name, fields in found.items()}


def _without_numbers(text):
    return re.sub(r"(?<=[./])\d+", "N", text)


def _operation(operation, bodies=True):
    offers, needs = [], []
    for one in operation.get("parameters", ()):
        name = f"{one['in']} {one['name']}"
        offers += _field(name, one["schema"])
        needs += [name] * one.get("required", False)
    body = operation.get("requestBody", {})
    for media, content in body.get("content", {}).items() if bodies else ():
        offers += _field(f"body {media}", content["schema"])
    return {"offers": offers, "needs": needs + ["a body"] * body.get("required", False)}


def _answers(operation):
    for status, answer in operation["responses"].items():
        if status.startswith("2"):
            yield f"answer {status}"
            for media, content in answer.get("content", {}).items():
                yield from _field(f"answer {status} {media}", content.get("schema", {}))


def _fields(schema):
    fields = schema.get("properties", {}).items()
    return [fact for name, inner in fields for fact in _field(name, inner)]


def _field(name, schema):
    default = schema.get("default")
    plain = isinstance(default, str | int | float)
    facts = [f"{name}: {kind}" for kind in _kinds(schema)] or [name]
    return facts + [f"{name} = {default!r}"] * plain


def _kinds(schema):
    """One for each alternative, so that a further alternative is an addition."""
    if "$ref" in schema:
        return [schema["$ref"].rpartition("/")[2]]
    if choices := schema.get("anyOf") or schema.get("oneOf"):
        return [kind for choice in choices for kind in _kinds(choice)]
    if "enum" in schema or "const" in schema:
        return list(map(repr, schema.get("enum") or [schema["const"]]))
    inner = schema.get("items") or schema.get("additionalProperties")
    if isinstance(inner, dict):
        return [f"{schema['type']} of {kind}" for kind in _kinds(inner)]
    return [schema["type"]] if "type" in schema else []


def _reachable(part, schemas):
    found, names = set(), set(re.findall(r"#/components/schemas/([\w-]+)", str(part)))
    while names:
        found.add(name := names.pop())
        names |= _reachable(schemas.get(name, ""), {}) - found
    return found
