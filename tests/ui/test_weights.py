"""The estimate of a result's memory, from a sample of its members."""

from bubbles.ui.server.runner import weigh


def test_what_all_members_share_counts_once_and_what_each_owns_counts_for_all():
    shared = bytes(50_000)
    sharing = sum(weigh([[shared] for _ in range(1000)]).values())
    owning = sum(weigh([[bytes(5000)] for _ in range(1000)]).values())
    assert 50_000 < sharing < 200_000 and 5_000_000 < owning < 5_500_000
