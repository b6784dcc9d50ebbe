"""How many bins greedy rules need. A planted packing that they find is too easy."""


def _falling(bins: list[list[int]]) -> list[int]:
    return sorted((size for sizes in bins for size in sizes), reverse=True)


def first_fit_decreasing(bins: list[list[int]], capacity: int) -> int:
    rooms: list[int] = []
    for size in _falling(bins):
        for position, room in enumerate(rooms):
            if size <= room:
                rooms[position] -= size
                break
        else:
            rooms.append(capacity - size)
    return len(rooms)


def fullest_bin_first(bins: list[list[int]], capacity: int, small_first: bool = False) -> int:
    """Fill the largest item's bin as far as it goes; ties go to large items, or to small ones."""
    sizes, used = _falling(bins), 0
    while sizes:
        largest, *rest = sizes
        rest = rest[::-1] if small_first else rest
        within = (2 << max(0, capacity - largest)) - 1
        sums = [1]  # bit t of sums[k]: whether some of the last k sizes total t
        for size in reversed(rest):
            sums.append((sums[-1] | sums[-1] << size) & within)
        load, sizes, used = sums.pop().bit_length() - 1, [], used + 1
        for size, later in zip(rest, reversed(sums), strict=True):
            if size <= load and later >> load - size & 1:
                load -= size
            else:
                sizes.append(size)
        sizes.sort(reverse=True)
    return used
