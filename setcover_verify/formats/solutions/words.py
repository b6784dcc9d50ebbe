"""What printouts, headings and keys call the parts of a solution."""

import re
from functools import lru_cache

from setcover_verify.formats.text.grid import Heading

BINS = [
    "bin",
    "bar",
    "roll",
    "trip",
    "stock",
    "board",
    "stick",
    "rod",
    "pipe",
    "tube",
    "beam",
    "container",
    "truck",
    "box",
    "knapsack",
    "stange",
    "stab",
    "barre",
    "barra",
]
PATTERNS = ["pattern", "layout", "muster", "schnittmuster", "patron"]  # bins that may repeat

# A phrase has the first meaning that one of its words has.
_MEANINGS = {
    "remark": (
        "value profit time seconds milliseconds elapsed runtime status solver nodes iterations gap "
        "bound seed version date start end offset position fill ratio percent percentage usage "
        "utilization utilisation efficiency solved solving ms"
    ),
    "rejected": "rejected unassigned unpacked unplaced",
    "yield": "yield",
    "kerf": "kerf",
    "waste": (
        "waste wastage wasted offcut offcuts remainder remaining remain rest leftover left scrap "
        "slack free unused spare residual remnant drop loss verschnitt chute reste sobrante"
    ),
    "trim": "trim",
    "cost": "cost costs price objective obj kosten cout coste",
    "type": "type",
    "material": "material",
    "times": "times repeat repeats repetitions frequency multiplicity",
    "capacity": "capacity capacities",
    "bins": " ".join(f"{word}s" for word in BINS if word != "stock") + " boxes stangen nbins",
    "items": "items pieces cuts parts contents contains sizes lengths weights",
    "count": "count counts qty quantity quantities copies",
    "load": "load loads sum weight",
    "size": "length size",
    "total": "total used packed",
}
_MEANING = {word: meaning for meaning, words in _MEANINGS.items() for word in words.split()}
_FILLERS = {
    *BINS,
    *[
        "of",
        "the",
        "number",
        "no",
        "num",
        "nb",
        "n",
        "needed",
        "required",
        "space",
        "has",
        "with",
        "cut",
        "off",
        "best",
    ],
}
_WORD = "|".join(sorted({*_MEANING, *_FILLERS}, key=len, reverse=True))

PHRASE = rf"(?:{_WORD})(?:(?:\. | |_|-)(?:{_WORD})){{0,4}}(?![^\W\d])"


@lru_cache(1024)
def words_of(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100])
    return [word for word in Heading.of(spaced).key.replace("off_cut", "offcut").split("_") if word]


@lru_cache(1024)
def meaning_of(phrase: str) -> str | None:
    """One of the meanings above, or "pieces" for their number. None if a word is unknown."""
    words = words_of(phrase)
    if not all(word in _MEANING or word in _FILLERS for word in words):
        return None
    found = {_MEANING.get(word) for word in words}
    meaning = next((meaning for meaning in _MEANINGS if meaning in found), None)
    of_bin = not set(BINS).isdisjoint(words)
    match meaning:
        case "remark" if "objective" in words and "value" in words:
            return "cost"
        case "items" if "count" in found or {"number", "no", "num", "n", "total"} & {*words}:
            return "pieces"
        case "size" | "total" if "used" in words and not of_bin:
            return "load"
        case "size" if "total" in found:
            return "total"
        case "size" | None if of_bin and (meaning or words == ["stock"]):
            return "capacity"
    return meaning


def is_remark(line: str) -> bool:
    """Whether a line tells of the solver's run, such as its time or its status."""
    return any(
        _MEANING.get(word) in ("remark", "yield") for word in re.findall(r"[a-z]+", line.lower())
    )
