import pytest

from clspo_app.plan.model.records import Resource
from clspo_app.ui.features.inputs import CapacityTab, DemandTab, ItemsTab
from tiny_plans import assert_consistent
from ui.gestures import shown


@pytest.fixture(autouse=True)
def _the_plan_stays_whole(document):
    yield
    assert_consistent(document.plan)


@pytest.fixture
def small_plan(small_plan):
    return small_plan.replace(resources=(*small_plan.resources, Resource(code="L2", regular_hours=20)))


@pytest.fixture
def items(qtbot, document):
    return shown(qtbot, ItemsTab(document), 1040, 580)


@pytest.fixture
def capacity(qtbot, document):
    return shown(qtbot, CapacityTab(document), 1040, 580)


@pytest.fixture
def demand(qtbot, document):
    return shown(qtbot, DemandTab(document), 1040, 580)
