"""Where a page and the product differ. Each function gives one sentence for each difference."""

import re
from urllib.parse import unquote, urlsplit

from tests.docs import product
from tests.docs.manual import Passage, page

# A figure that a constant sets, as in `10 MB<!-- MAX_UPLOAD_BYTES -->`.
MARKED = re.compile(r"(\d[\d,]*)(?: ([KM]B))?<!-- ([A-Z\d_]+) -->")
BYTES = {"": 1, "KB": 2**10, "MB": 2**20}


def differences(in_code, in_manual):
    in_code, in_manual = set(in_code), set(in_manual)
    missing = [f"{fact} is not in the manual" for fact in in_code - in_manual]
    stale = [f"{fact} is not in the code" for fact in in_manual - in_code]
    return sorted(missing + stale)


def unnamed(names, passage):
    """`a(b, c)` names all three."""
    named = {word for code in passage.code for word in re.findall(r"[\w-]+", code)}
    return differences(names, named.intersection(names))


def of_defaults(fields, reference):
    """A default that is one number or word must begin the cell beside its key."""
    stated = {key: row[1].text for row in reference.rows("Default") for key in row[0].code}
    plain = {name: schema.get("default") for name, schema in fields}
    return [
        f"the default of {name} is {default}"
        for name, default in plain.items()
        if isinstance(default, str | int | float) and default != ""
        if not re.match(rf'"?{re.escape(str(default))}"?(, |$)', stated.get(name, ""))
    ]


def of_commands(commands, reference):
    every_flag = set().union(*commands.values(), ["--help"])
    mentioned = set(re.findall(r"(?<![\w-])--[a-z][\w-]*", " ".join(reference.whole.code)))
    found = differences(mentioned & every_flag, mentioned)
    for name, flags in commands.items():
        entry = _entry(name, reference)
        faults = unnamed(flags, entry) if entry else ["the command is not in the manual"]
        found += [f"{name}: {fault}" for fault in faults]
    return found


def _entry(command, reference):
    """Its section and the sections that it links to. Or its row, with the text above the table."""
    for section in reference.sections.values():
        if section.title == command:
            linked = [
                reference.sections[link[1:]] for link in section.whole.links if link[0] == "#"
            ]
            return sum((one.whole for one in linked), section.whole)
        for row in (row for table in section.tables for row in table):
            if re.fullmatch(rf"{command}( [A-Z]+)*", row[0].text):
                return sum(row, Passage()) + section.prose
    return None


def of_routes(routes, reference):
    listed = [row[0].text for row in reference.rows() if re.match(r"[A-Z]+ /", row[0].text)]
    return differences(routes, listed)


def of_ranges(fields, reference):
    ranges = [(name, product.range_of(schema)) for name, schema in fields]
    stated = [
        f"{key}: " + re.sub(r"(?<=\d),(?=\d)", "", row[1].text)
        for row in reference.rows("Range")
        for key in row[0].code
    ]
    return differences([f"{name}: {span}" for name, span in ranges if span], stated)


def of_constants(required, markdown):
    """Each required constant has a marked figure, and each marked figure is its constant's."""
    marked = {
        (name, int(figure.replace(",", "")) * BYTES[unit])
        for figure, unit, name in MARKED.findall(markdown)
    }
    names = {*required, *(name for name, _ in marked)}
    true = [f"{name} = {value}" for name in names for value in product.constants(name)]
    return differences(true, [f"{name} = {value}" for name, value in marked])


def of_links(path):
    found = []
    for link in page(path).whole.links:
        address = urlsplit(link)
        if address.scheme:
            continue
        target = (path.parent / unquote(address.path)).resolve() if address.path else path
        if not target.exists():
            found.append(f"{link}: there is no such file")
        elif target.suffix == ".md" and unquote(address.fragment) not in page(target).sections:
            found.append(f"{link}: there is no such heading")
    return found
