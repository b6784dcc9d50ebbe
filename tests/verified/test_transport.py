from collections import Counter
from random import Random

from setcover_verify.verified.transport import transport


def test_all_are_placed_or_some_outnumber_their_room():
    random, seen = Random(0), Counter()
    for _ in range(300):
        wanted, room = ({i: random.randint(0, most) for i in range(4)} for most in (3, 5))
        targets = {i: random.sample(range(4), random.randint(1, 3)) for i in wanted}
        placed, stuck = transport(wanted, room, targets)
        seen[min(len(stuck), 2)] += 1
        if stuck:
            reached = {target for source in stuck for target in targets[source]}
            assert sum(map(wanted.get, stuck)) > sum(map(room.get, reached))
            continue
        assert sum(placed.values(), Counter()) == +Counter(wanted)
        for target, held in placed.items():
            assert held.total() <= room[target]
            assert all(n == 0 or (n > 0 and target in targets[s]) for s, n in held.items())
    assert min(seen[count] for count in (0, 1, 2)) >= 10
