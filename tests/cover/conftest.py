import pytest

from routeapp.cover import warm_up


@pytest.fixture(scope="session", autouse=True)
def compiled_solver():
    warm_up()
