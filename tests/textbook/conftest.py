import pytest

from tests import graphs

#: One graph in this many is tried in the quick tests.
QUICK_STRIDE = 10


@pytest.fixture(scope="module", params=["some", pytest.param("others", marks=pytest.mark.slow)])
def random_graphs(request):
    """Runs a test on some of its random graphs and samples, and as a slow test on the others."""

    def part_of(count, samples=(), **options):
        every = [*samples, *graphs.random_graphs(count, **options)]
        is_quick = request.param == "some"
        return [graph for at, graph in enumerate(every) if (at % QUICK_STRIDE == 0) == is_quick]

    return part_of
