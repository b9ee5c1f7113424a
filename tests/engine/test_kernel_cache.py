import shutil

import grimp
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
