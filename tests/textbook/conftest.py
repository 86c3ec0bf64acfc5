from itertools import islice

import pytest

from tests import graphs

QUICK_SHARE = 0.1


@pytest.fixture(scope="module", params=["first", pytest.param("rest", marks=pytest.mark.slow)])
def random_graphs(request):
    """Runs a test on the first few of its random graphs, and as a slow test on the rest."""

    def part_of(count, **options):
        cut = round(QUICK_SHARE * count)
        bounds = (0, cut) if request.param == "first" else (cut, count)
        return islice(graphs.random_graphs(count, **options), *bounds)

    return part_of
