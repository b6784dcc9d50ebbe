"""Checks on the options of strategies."""

from collections.abc import Collection, Iterable, Mapping

from hypothesis.errors import InvalidArgument


def require_whole(name: str, value: object, least: int = 0, most: int | None = None) -> None:
    if type(value) is not int or value < least or (most is not None and value > most):
        limits = f"at least {least}" if most is None else f"from {least} to {most}"
        raise InvalidArgument(f"{name}={value!r} must be a whole number, {limits}")


def size_range(min_size: int, max_size: int | None, default: int) -> tuple[int, int]:
    """Without a max_size, the default number of items comes on top of a larger min_size."""
    require_whole("min_size", min_size)
    if max_size is None:
        return min_size, default if min_size <= default else min_size + default
    require_whole("max_size", max_size)
    if min_size > max_size:
        raise InvalidArgument(f"min_size={min_size} exceeds max_size={max_size}; raise max_size")
    return min_size, max_size


def chosen(name: str, value: str | Iterable[str], known: Collection[str]) -> list[str]:
    """One name or several, each of them known."""
    names = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if not names or any(not isinstance(entry, str) or entry not in known for entry in names):
        raise InvalidArgument(f"{name}={value!r} must name one or more of {', '.join(known)}")
    return names


def require_switches(options: Mapping[str, object]) -> None:
    for name, value in options.items():
        if not isinstance(value, bool):
            raise InvalidArgument(f"{name}={value!r} must be True or False")
