from graphlib import CycleError, TopologicalSorter

import grimp
import pytest

PACKAGES = ("clspo_app", "clspo_solver", "clspo_resources")


def circle_in(graph):
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return []


@pytest.fixture
def graph():
    """Imports inside functions, and those for the type checker alone, count too."""
    return grimp.build_graph(*PACKAGES, cache_dir=None)


def test_no_module_imports_itself_by_way_of_others(graph):
    assert circle_in(graph) == []


def test_a_circle_would_be_found(graph):
    graph.add_import(importer="clspo_app.text", imported="clspo_app.cli")
    assert "clspo_app.text" in circle_in(graph)
