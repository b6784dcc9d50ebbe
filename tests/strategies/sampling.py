"""Seeded samples and minimal examples, with every health check on."""

from hypothesis import Phase, given, seed, settings

SETTINGS = settings(settings.get_profile("default"), database=None, deadline=None)


class FoundError(Exception):
    pass


def sample(strategy, count, start=0):
    values = []

    @seed(start)
    @settings(SETTINGS, max_examples=count)
    @given(strategy)
    def collect(value):
        values.append(value)

    collect()
    return values


def minimal(strategy, condition, start=0):
    found = []

    @seed(start)
    @settings(SETTINGS, max_examples=500, phases=[Phase.generate, Phase.shrink])
    @given(strategy)
    def search(value):
        if condition(value):
            found.append(value)
            raise FoundError

    try:
        search()
    except FoundError:
        return found[-1]
    raise AssertionError("no example meets the condition")


def sizes(instance):
    pairs = zip(instance.sizes, instance.demands, strict=True)
    return sorted((size for size, demand in pairs for _ in range(demand)), reverse=True)
