"""The unit of a job whose sizes, capacities and cuts do not all name one."""

from setcover_verify.formats.text.lengths import Length, unit_named
from setcover_verify.formats.text.notes import note
from setcover_verify.model.errors import InputError
from setcover_verify.model.reading import Number, brief, shown

from .job import Job, Stated

_FINER = {"m": ("cm", "mm"), "ft": ("in",)}
_LONGEST_BAR = 30_000  # mm: beside a kerf of 1/8", a bare 6000 is not in inches


def settle_unit(job: Job, capacities: list[Stated], sawn: list[Stated]) -> None:
    """Sizes without a unit take that of the settings, if the job then makes sense."""
    if not job.unit and any(stated.length.unit for stated in capacities + sawn):
        job.unit = _likely_unit(job.longest, capacities, sawn)
        note(f"the sizes have no unit, and were read in {brief(job.unit)}")
    for stated in (stated for stated in capacities + sawn if not stated.length.unit):
        value = stated.length.value
        short = job.mixed and stated in capacities and value < job.longest
        thick = job.unit in ("m", "ft", "yd") and stated in sawn and value >= 1
        if short or (thick and not stated.place.startswith("--")):
            raise InputError(f"{stated.place} would be {shown(value)} {job.unit}; give its unit")
        if thick or (job.mixed and value):
            note(f"{stated.place} has no unit, and was read as {shown(value)} {job.unit}")
    if unit_named(job.unit):
        job.form.setdefault("unit", job.unit)


def _likely_unit(longest: Number, capacities: list[Stated], sawn: list[Stated]) -> str:
    """One that the settings name; or a finer one, if the pieces are far too long for theirs."""
    named = [stated for stated in capacities + sawn if stated.length.unit]
    rooms = [stated for stated in capacities if stated.length.unit]

    def room(unit: str) -> Number:
        return max((s.length.to(unit, s.place) for s in rooms or capacities), default=longest)

    def suits(unit: str) -> bool:
        # In the finest usual unit, a piece that is too long is just that.
        fits = longest <= room(unit) or unit == "mm" or not unit_named(unit)
        cuts = (s.length.to(unit, s.place) for s in sawn if s.length.unit)
        thin = all(cut * (4 if rooms else 40) <= room(unit) for cut in cuts)
        if not rooms and Length(room(unit), unit).to("mm", named[0].place) > _LONGEST_BAR:
            return False
        return not longest or (fits and thin and room(unit) <= 500 * longest)

    first = named[0].length.unit
    likely = list(filter(suits, dict.fromkeys(stated.length.unit for stated in named)))
    if not likely and rooms and longest > 2 * room(first):
        likely = [unit for unit in _FINER.get(first, ()) if suits(unit) and longest <= room(unit)]
    if len(likely) == 1 or not longest:
        return likely[0]
    raise InputError(
        f"{named[0].place} is in {brief(first)}, but the sizes have no unit; "
        "put theirs in the heading, as in 'Length (mm)', or give all lengths without one"
    )
