"""The Python modules that are public keep their names and signatures.

`public_surface.txt` lists the modules that the tests of the first two releases import, with what
each defined. That list is closed: every other module is internal, whoever imports it.
"""

import inspect
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest


def listed():
    """Returns each module with its lines, such as `Day.having_given(self, told)`."""
    modules = {}
    for line in Path(__file__).with_name("public_surface.txt").read_text().splitlines():
        if not line.startswith(" "):
            lines = modules[line] = []
        else:
            lines.append(line.strip())
    return modules


def parameters(thing):
    """`name=` has a default, and `.name` is keyword-only. None if there is no signature."""
    if not inspect.isfunction(inspect.unwrap(thing.__init__ if inspect.isclass(thing) else thing)):
        return None
    found = []
    for each in inspect.signature(thing).parameters.values():
        prefix = {each.KEYWORD_ONLY: ".", each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}
        suffix = "" if each.default is each.empty else "="
        found.append(prefix.get(each.kind, "") + each.name + suffix)
    return found


def accepts_old_calls(old, new):
    def by_position(names):
        return [each.rstrip("=") for each in names if not each.startswith((".", "**"))]

    keeps_order = by_position(new)[: len(by_position(old))] == by_position(old)
    keeps_each = all(each in new or f"{each}=" in new for each in old)
    added = [each for each in new if each not in old]
    return keeps_order and keeps_each and all(each.endswith("=") for each in added)


def test_the_comparison_of_signatures_tells_a_break_from_an_addition():
    assert accepts_old_calls(["a", "b=", ".c"], ["a=", "b=", "d=", ".c", ".e="])
    for broken in (["a"], ["b=", "a"], ["a", "b"], ["a", "c=", "b="], ["a", "b=", ".c"]):
        assert not accepts_old_calls(["a", "b="], broken)


@pytest.mark.parametrize(("module", "lines"), listed().items(), ids=list(listed()))
def test_a_public_module_keeps_its_names_and_signatures(module, lines):
    for line in lines:
        name, has_signature, old = line.removesuffix(")").partition("(")
        thing = reduce(getattr, name.split("."), import_module(module))
        if has_signature:
            assert accepts_old_calls(old.split(", ") if old else [], parameters(thing)), line
