import importlib
import shutil
import sys

import grimp
import numba
import pytest

from planner.pricing.jit import cache

WITH_ENTRIES = sorted(
    ".".join(path.relative_to(cache.PACKAGE.parent).with_suffix("").parts)
    for path in cache.PACKAGE.rglob("*.py")
    if "\n@entry\n" in path.read_text(encoding="utf-8")
)


@pytest.fixture(scope="module")
def imports():
    return grimp.build_graph("planner", cache_dir=None)


@pytest.mark.parametrize("module", WITH_ENTRIES)
def test_the_key_reads_every_file_that_an_entry_depends_on(imports, module):
    read = {path.relative_to(cache.PACKAGE.parent) for path in cache.sources_of(module)}

    names = {".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in read}
    assert names >= {module, *imports.find_upstream_modules(module)}


@pytest.mark.parametrize(
    ("changed", "starts_anew"),
    [
        ("pricing/gate/queue.py", True),
        ("pricing/jit/unsigned.py", True),
        ("model/problem.py", True),  # It has no kernel, but kernels use its WEEK_H.
        ("intake/reader.py", False),
    ],
)
def test_a_change_starts_a_new_cache_if_a_kernel_could_feel_it(tmp_path, changed, starts_anew):
    copy = tmp_path / "planner"
    shutil.copytree(cache.PACKAGE, copy, ignore=shutil.ignore_patterns("__pycache__"))
    with (copy / changed).open("a", encoding="utf-8") as file:
        file.write("CHANGED = True\n")

    before, after = (
        cache.cache_folder("planner.search.anneal", "kernels", package)
        for package in (cache.PACKAGE, copy)
    )

    assert (before != after) == starts_anew


ENTRY = """
from planner.pricing.jit.compiled import entry

@entry
def double(number):
    return 2 * number
"""


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("bytes_left", [0, 40])
def test_a_cache_file_that_was_cut_short_is_a_miss(tmp_path, monkeypatch, ending, bytes_left):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    (tmp_path / "doubling.py").write_text(ENTRY)
    monkeypatch.syspath_prepend(tmp_path)

    def hits():
        sys.modules.pop("doubling", None)
        double = importlib.import_module("doubling").double
        assert double(4) == 8
        return sum(double.stats.cache_hits.values())

    assert hits() == 0
    (damaged,) = tmp_path.rglob(f"*.{ending}")
    damaged.write_bytes(damaged.read_bytes()[:bytes_left])

    assert (hits(), hits()) == (0, 1)
