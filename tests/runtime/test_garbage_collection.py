import gc

import pytest

from routeapp.runtime.garbage_collection import collector_paused


@pytest.mark.parametrize("was_running", [True, False])
def test_the_collector_is_left_as_it_was_found_even_after_an_error(was_running):
    before = gc.isenabled()
    (gc.enable if was_running else gc.disable)()
    try:
        with pytest.raises(KeyError, match="False"), collector_paused():
            raise KeyError(gc.isenabled())
        assert gc.isenabled() == was_running
    finally:
        (gc.enable if before else gc.disable)()
