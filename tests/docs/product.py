"""What the manual must cover, read from the code."""

import re
from decimal import Decimal
from functools import cache
from importlib import import_module
from inspect import isclass

from pydantic import BaseModel

import planner
from app.core.settings import Settings, variable
from planner.intake import ReadOptions
from planner.replan import Keeping
from planner.studies import Upsets
from tests.support.samples import ROOT

# Their constants tune the search, and refuse no input.
KERNELS = ("planner.pricing", "planner.search")
# A bound that is added after a validator keeps pydantic's own name in the schema.
BOUNDS = {"gt": "exclusiveMinimum", "ge": "minimum", "le": "maximum"}


def commands(command, name="quaygate"):
    """Each command's visible flags, by its whole name."""
    if not (children := getattr(command, "commands", None)):
        options = [one for one in command.params if one.param_type_name == "option"]
        shown = [one for one in options if not one.hidden]
        return {name: {flag for one in shown for flag in (*one.opts, *one.secondary_opts)}}
    found = {}
    for word, child in children.items():
        found |= commands(child, f"{name} {word}")
    return found


def routes(openapi):
    """Spelt as in the manual: `GET /api/v1/studies/{id}/results.{json,csv}`."""
    for path, verbs in openapi["paths"].items():
        for verb, operation in verbs.items():
            address = re.sub(r"\{\w+_id\}", "{id}", path)
            for one in operation.get("parameters", ()):
                if one["name"] == "extension":
                    address = address.replace("extension", ",".join(one["schema"]["enum"]))
            yield f"{verb.upper()} {address}"


def request_fields(openapi):
    """The name and the schema of each field that a request may have."""
    for verbs in openapi["paths"].values():
        for operation in verbs.values():
            for one in operation.get("parameters", ()):
                if one["in"] == "query":
                    yield one["name"], one["schema"]
            for content in operation.get("requestBody", {}).get("content", {}).values():
                yield from _fields(content["schema"], openapi["components"]["schemas"])


def model_fields(model):
    """The name and the schema of each field, with those of the models within it."""
    schema = model.model_json_schema()
    return list(_fields(schema, schema.get("$defs", {})))


def setting_fields():
    return [(variable(name), schema) for name, schema in model_fields(Settings)]


def input_fields(openapi):
    """Of the API, the settings, the library, and the options that only commands have."""
    public = [getattr(planner, name) for name in planner.__all__]
    models = [one for one in public if isclass(one) and issubclass(one, BaseModel)]
    models += [ReadOptions, Keeping, Upsets]
    of_models = [field for model in models for field in model_fields(model)]
    return [*request_fields(openapi), *setting_fields(), *of_models]


def range_of(schema):
    """In the words of limits.md. It is empty if nothing limits the value from above."""
    spans = (_span(part) for part in _parts(schema))
    return "; ".join(dict.fromkeys(filter(None, spans)))


def constants(name):
    """The values of the constants with this name."""
    return {getattr(import_module(module), name) for module in _constants().get(name, ())}


def limit_names():
    """By our convention, the name of a limit begins with MAX_."""
    return [name for name in _constants() if name.startswith("MAX_")]


@cache
def _constants():
    modules = {}
    for path in [*ROOT.glob("app/**/*.py"), *ROOT.glob("planner/**/*.py")]:
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        if not module.startswith(KERNELS):
            for names in re.findall(r"(?m)^([A-Z][A-Z\d_, ]*)(?::.*)? = ", path.read_text("utf-8")):
                for name in names.split(", "):
                    modules.setdefault(name, []).append(module)
    return modules


def _fields(schema, definitions):
    for part in _parts(schema):
        if "$ref" in part:
            yield from _fields(definitions[part["$ref"].rpartition("/")[2]], definitions)
        for name, inner in part.get("properties", {}).items():
            yield name, inner
            yield from _fields(inner, definitions)


def _parts(schema):
    """The schema, and those of its alternatives and entries."""
    yield schema
    entries = [schema.get("items"), schema.get("additionalProperties")]
    for inner in (*schema.get("anyOf", ()), *schema.get("prefixItems", ()), *entries):
        if isinstance(inner, dict):
            yield from _parts(inner)


def _span(schema):
    schema = {BOUNDS.get(key, key): value for key, value in schema.items()}
    for low, high, unit in (
        ("minimum", "maximum", ""),
        ("minItems", "maxItems", " entries"),
        ("minLength", "maxLength", " characters"),
    ):
        if high in schema:
            most = _written(schema[high]) + unit
            if "exclusiveMinimum" in schema:
                return f"above {_written(schema['exclusiveMinimum'])}, up to {most}"
            if schema.get(low) == schema[high]:
                return most
            return f"{_written(schema[low])} to {most}" if low in schema else f"up to {most}"
    return ""


def _written(number):
    return f"{Decimal(str(number)).normalize():f}"
