"""Alters valid certificates: what the kernel still accepts must be true by brute force.

    python -m tests.kernel.soundness.alterations [COUNT [SEED]]

The claim is recomputed after most alterations, so that they reach past its comparison.
"""

import json
import sys
import time
from collections import Counter
from fractions import Fraction
from random import Random

from setcover_verify import CertificateError, LimitError, check
from setcover_verify.kernel.certificate import derive
from setcover_verify.kernel.verdict import claim_of
from tests.kernel.tiny import PACKING_KINDS

from .originals import originals
from .truth import require_true

JUNK = [None, True, -1, 0, 1, 0.5, "1/0", "x", "1e999", 2**63, 10**30, [], [[]], {}, {"0": 1}]


def _places(value):
    """Each (container, key) at or below a value."""
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from _places(value[key])


def _number(value):
    try:
        return Fraction(str(value))
    except (ValueError, ZeroDivisionError):
        return None


def _written(number):
    return int(number) if number.denominator == 1 else str(number)


def _somewhere(certificate, random, wanted, parts=None):
    """A place whose value is wanted. Each part is as likely as another, whatever its size."""
    parts = [part for part in parts or certificate if part in certificate]
    random.shuffle(parts)
    for part in (part for part in parts if part not in ("format", "version", "claim")):
        if places := [(c, key) for c, key in _places(certificate[part]) if wanted(c[key], key)]:
            return random.choice(places)
    return [[0]], 0  # nothing to alter


def nudge(certificate, random, parts=None, keys=None):
    def wanted(value, key):
        return (
            isinstance(value, int | str) and _number(value) is not None and key in (keys or [key])
        )

    container, key = _somewhere(certificate, random, wanted, parts)
    if (old := _number(container[key])) is not None:
        choices = (
            old + 1,
            old - 1,
            old + 1,
            old - 1,
            old * 2,
            old / 2,
            old * 0,
            -old,
            old * 9 / 10,
        )
        container[key] = _written(random.choice(choices))


def ease_the_instance(certificate, random):
    """The cover mostly stays valid, while the optimum may fall below the bound."""
    easier = {"capacity": 1, "max_items": 1, "stock": 1, "size": -1, "kerf": -1, "trim": -1}
    easier |= dict.fromkeys(("cost", "costs", "position", "reject_cost", "bin_cost"), -1)
    container, key = _somewhere(certificate, random, lambda _, key: key in easier, ["instance"])
    change = easier.get(key, 0) * random.choice((1, 1, 2, 3, Fraction(1, 2)))
    if isinstance(container[key], list) and container[key]:
        container, key = container[key], random.randrange(len(container[key]))
    if (old := _number(container[key])) is not None:
        container[key] = _written(max(0, old + change))


def add_a_way_to_cover(certificate, random):
    match certificate.get("instance"):
        case {"generators": list(listed), "order": list(order), "items": [_, *_] as items}:
            chosen = random.choices(range(len(items)), k=random.randint(2, 4))
            if random.random() < 0.5:
                order.append(chosen[:2])
            else:
                listed.append({"items": chosen, "cost": random.randint(1, 3)})
        case {"bins": list(bins)}:
            bins.append({"capacity": random.randint(1, 12), "cost": random.randint(1, 3)})
        case {"kind": "bin_packing" | "open_end" | "cardinality"} as instance:
            instance.pop("max_items", None)
            instance["kind"] = random.choice(PACKING_KINDS[:3])
            if instance["kind"] == "cardinality":
                instance["max_items"] = random.randint(2, 4)
        case _:
            ease_the_instance(certificate, random)


def change_the_job(certificate, random):
    """A stock, a material, a kerf or a trim comes or goes, on the instance, a bin or an item."""
    key = random.choice(("stock", "stock", "material", "material", "kerf", "trim"))
    beside = {"stock": ("capacity",), "material": ("size", "cost")}.get(key, ("kind",))
    place = _somewhere(certificate, random, lambda _, name: name in beside, ["instance"])[0]
    if isinstance(place, dict):
        certificate["version"] = 2
        if place.pop(key, None) is None or random.random() < 0.4:
            place[key] = random.choice(("oak", "ash") if key == "material" else (0, 1, 1, 2))


def _a_part(certificate, random):
    """Where one material's evidence stands."""
    match certificate:
        case {"parts": [_, *_] as parts} if all(isinstance(part, dict) for part in parts):
            return random.choice(parts)
        case {"shortage": dict(part)}:
            return part
    return certificate


def lower_a_worth(certificate, random):
    """Or the slack of a listing: either hides patterns."""
    container, key = _somewhere(certificate, random, lambda _, key: key in ("worths", "slack"))
    if isinstance(container[key], list) and container[key]:
        container, key = container[key], random.randrange(len(container[key]))
    if (old := _number(container[key])) is not None:
        container[key] = _written(random.choice((old - 1, old // 2, old * 0)))


def call_it_a_shortage(certificate, random):
    """A true lower bound on a job that has a cover, offered as proof that it has none."""
    part = _a_part(certificate, random)
    steps = [{"rule": "dual", "dual": part.get("dual")}]
    proof = part.get("proof", {"bound": random.randint(1, 4), "steps": steps})
    for key in certificate.keys() - {"format", "instance", "claim"}:
        del certificate[key]
    certificate |= {"version": 2, "shortage": {"part": random.choice((0, 0, 1)), "proof": proof}}


def raise_the_bound(certificate, random):
    """The cover is often optimal, so that any higher bound is false."""
    match certificate := _a_part(certificate, random):
        case {"proof": {"bound": bound} as proof} if _number(bound) is not None:
            proof["bound"] = _written(_number(bound) + random.choice((1, Fraction(1, 6))))
        case _:
            nudge(certificate, random, ["dual"])


def drop_a_case(certificate, random):
    """A split loses its last case, and the steps after that case's start are cut short."""
    match certificate:
        case {"proof": {"steps": [{"cases": [_, *_] as cases}, *_] as steps}}:
            cases.pop()
            del steps[random.randint(1, len(steps)) :]
        case _:
            rearrange(certificate, random)


def rearrange(certificate, random):
    container, key = _somewhere(certificate, random, lambda v, _: isinstance(v, list) and v)
    entries = container[key]
    j, k = random.randrange(len(entries)), random.randrange(len(entries))
    match random.randrange(5):
        case 0:
            del entries[j]
        case 1:
            entries.insert(k, json.loads(json.dumps(entries[j])))
        case 2:
            entries[j], entries[k] = entries[k], entries[j]
        case 3:
            entries.append(random.randrange(3))
        case 4 if all(type(entry) is int for entry in entries):
            container[key] = dict(Counter(map(str, entries)))


def restate_a_use(certificate, random):
    container, key = _somewhere(certificate, random, lambda _, key: key == "count")
    if key == "count":
        container[random.choice(("bin", "count"))] = random.randint(-1, 3)


def damage(certificate, random):
    container, key = random.choice(list(_places(certificate)))
    if random.random() < 0.3:
        del container[key]
    else:
        container[key] = json.loads(json.dumps(random.choice(JUNK)))


def graft(certificate, random, donor):
    """A part of another certificate, or all of this one's but one."""
    part = random.choice(("proof", "dual", "cover", "audit", "order", "rounding", "fractional"))
    part = random.choice((part, part, part, "parts", "worths"))
    certificate.pop(part, None)
    certificate.update({key: value for key, value in donor.items() if key == part})


ALTERATIONS = (
    *(nudge, nudge, nudge, ease_the_instance, ease_the_instance, add_a_way_to_cover),
    *(raise_the_bound, drop_a_case, rearrange, rearrange, restate_a_use, damage, graft),
    *(change_the_job, change_the_job, lower_a_worth, call_it_a_shortage),
)


def outcome(certificate, keep_claim):
    try:
        if not keep_claim:
            certificate["claim"] = claim_of(derive(certificate))
        verdict = check(certificate)
    except CertificateError as error:
        return "malformed" if error.step == "form" else "rejected by a check"
    except LimitError:
        return "beyond a limit"
    return "accepted and true" if require_true(certificate, verdict) else "accepted, not judged"


def campaign(valid, count, seed):
    """Counts the outcomes of `count` certificates, each altered in one to three places."""
    texts = [json.dumps(c | {"claim": claim_of(derive(c))}) for c in valid]
    random, outcomes = Random(seed), Counter()
    while outcomes.total() < count:
        number = random.randrange(len(texts))
        certificate = json.loads(texts[number])
        for alter in random.choices(ALTERATIONS, k=random.choice((1, 1, 1, 2, 2, 3))):
            if alter is graft:  # neighbours are mostly about the same instance
                graft(certificate, random, json.loads(texts[number - random.randint(1, 4)]))
            else:
                alter(certificate, random)
        if (text := json.dumps(certificate)) != texts[number]:
            try:
                outcomes[outcome(certificate, keep_claim=random.random() < 0.05)] += 1
            except Exception as error:
                error.add_note(f"the altered certificate: {text}")
                raise
    return outcomes


if __name__ == "__main__":
    count, seed = map(int, [*sys.argv[1:], *["100000", "0"][len(sys.argv) - 1 :]])
    valid = originals(12)
    for name, times in campaign(valid, count, seed).most_common():
        print(f"{times:8,} {name}")
    print(
        f"{count:8,} in all, from {len(valid)} certificates, {time.process_time():.0f} CPU seconds"
    )
