"""What headings and the labels of settings mean, in English, German, French and Spanish."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from setcover_verify.formats.text.lengths import unit_named


class Entry(NamedTuple):
    """A heading has the role if it is one of the names, with any of the companions around it."""

    role: str
    names: str
    companions: str = ""


_PIECE = "part parts piece pieces item items each per required req order "
_BAR = "bar bars stock roll rolls board boards bin bins barre barres barra barras stange stangen "
_MATTER = _PIECE + _BAR + "name type code id size nominal steel wood timber pipe tube rebar "
_TRIM = _BAR + "allowance loss cut length size waste per"

# Earlier entries match first. Of two columns for one role, the earlier entry's is taken.
TABLE = (
    Entry(
        "kerf",
        "kerf blade_width blade_thickness saw_width saw_thickness saw_cut cut_loss cutting_loss "
        "saw_loss cut_thickness schnittbreite schnittfuge schnittstarke schnittverlust sageschnitt "
        "sageblattbreite sageblattstarke sageblattdicke blattstarke trait_de_scie trait_de_coupe "
        "epaisseur_de_lame largeur_de_lame largeur_de_coupe ancho_de_corte espesor_de_corte "
        "espesor_de_sierra espesor_de_hoja grosor_de_sierra espesor_de_disco sangria "
        "grosor_de_corte disc_thickness",
        "saw blade width thickness size cut cutting allowance loss gap per value",
    ),
    Entry(
        "blade",
        "blade saw cut_width cutting_width width_of_cut cut_gap cut_allowance cutting_allowance "
        "waste_per_cut wastage_per_cut loss_per_cut gap_between_parts gap_between_pieces "
        "cutting_gap cut_waste slit_loss cutter_width tool_width part_spacing sageblatt lame "
        "sierra",
        "saw size allowance gap",
    ),
    Entry("nesting_length", "nesting_length"),
    Entry(
        "left_trim",
        "left_trim trim_left start_trim trim_start front_trim head_trim anschnitt",
        _TRIM,
    ),
    Entry(
        "right_trim",
        "right_trim trim_right end_trim trim_end back_trim tail_trim endschnitt",
        _TRIM,
    ),
    Entry("trim_each_end", "trim_each_end trim_per_end trim_at_each_end trim_each_side"),
    Entry(
        "trim",
        "trim trimming end_loss end_waste besaumung kappschnitt affranchissement rognage despunte "
        "refilado end_cut clamp_allowance",
        f"{_TRIM} total edge",
    ),
    Entry(
        "rule",
        "copies_min maximum_stackability maximum_weight maximum_weight_after max_weight "
        "weight_limit eligibility_id conflict conflicts incompatible max_cuts knives",
    ),
    Entry("addend", "fraction allowance oversize overlength extra_length zugabe surlongueur"),
    Entry(
        "max_items", "max_items max_pieces max_parts maximum_items maximum_pieces", "per bin bar"
    ),
    Entry("reject_cost", "reject_cost rejection_cost"),
    Entry("position", "position"),
    Entry("bin_cost", "bin_cost"),
    Entry("costs", "costs"),
    Entry("bins", "bins"),
    Entry("kind", "kind"),
    Entry("code", "stock_code stock_id stock_ref stock_no stock_number"),  # no count of bars
    Entry(
        "capacity",
        "capacity bin_size stock_length stock_lengths stock_size stock_sizes stock_width "
        "roll_width raw_length supply_length standard_length length_of_stock stock_bar_length "
        "max_seq_len max_sequence_length kapazitat lagerlange stangenlange rohlange lieferlange "
        "ausgangslange capacite longueur_de_barre longueur_de_stock longueur_brute capacidad "
        "longitud_de_barra largo_de_barra longitud_de_stock longitud_comercial "
        "raw_bar_length raw_material_length max_length jumbo_width parent_roll",
        _BAR + "max maximum master material available container truck vehicle width",
    ),
    Entry(
        "bar_length",
        "bar_length board_length material_length beam_length pipe_length tube_length "
        "profile_length rod_length stablange",
    ),
    Entry(
        "stock",
        "stock in_stock available availability on_hand inventory max_bars max_bins bestand "
        "lagerbestand vorrat verfugbar auf_lager en_stock disponible disponibles existencias",
        _BAR + "lengths pieces pcs qty quantity count number no max available limit anzahl",
    ),
    Entry(
        "multiplier",
        "multiplier members mbrs sets assemblies kits repeats bauteile ensembles conjuntos",
        "no nos number qty quantity count anzahl nombre",
    ),
    Entry("total_quantity", "total_quantity total_qty total_no total_number gesamtmenge", _BAR),
    Entry(
        "quantity",
        "quantity quantities qty qnty pcs pieces copies demand demands count nos no_off frequency "
        "no_of_bars number_of_bars no_of_parts number_of_parts number_of_items number_of_cuts "
        "no_in_each menge anzahl anz stuck stk stuckzahl quantite qte nombre_de_pieces nb cantidad "
        "cant piezas unidades nbre no_of_cuts number_of_rolls how_many",
        _PIECE + "no number needed reqd d ordered in cut to member set stangen",
    ),
    Entry("quantity", "amount units"),
    Entry(
        "size",
        "cut_length cutting_length length_to_cut zuschnittlange schnittlange zuschnitt "
        "longueur_de_coupe longueur_de_debit longitud_de_corte largo_de_corte",
        _PIECE + "bar",
    ),
    Entry(
        "size",
        "length lengths len lange einzellange fertiglange longueur longitud largo",
        _PIECE + "bar finished net overall seq sequence token tokens pieza",
    ),
    Entry("gauge", "size sizes grosse taille tamano medida", _PIECE + "cut finished"),
    Entry("width", "width breite largeur ancho", _PIECE),
    Entry("weight", "weight weights gewicht poids peso", _PIECE),
    Entry("letter", "x l"),
    Entry("height", "height depth y hohe tiefe hauteur alto altura", _PIECE),
    Entry("volume", "volume volumen"),
    Entry(
        "cost",
        "cost price preis kosten stuckpreis einzelpreis prix cout precio coste costo",
        _BAR + "each per unit piece purchase net je pro par por eur usd gbp chf unitaire unitario",
    ),
    Entry("only_material", "only_material"),
    Entry("grade", "grade alloy gute stahlsorte nuance calidad grado", _MATTER + "material"),
    Entry(
        "section",
        "section profile cross_section bar_size rebar_size pipe_size tube_size lumber_size "
        "nominal_size bar_type type_and_size querschnitt profil perfil seccion",
        _MATTER + "material",
    ),
    Entry("diameter", "diameter dia diam ø od durchmesser diametre diametro", _MATTER + "outer"),
    Entry(
        "thickness",
        "thickness thick thk gauge dicke starke wandstarke materialstarke epaisseur espesor grosor",
        _MATTER + "material wall",
    ),
    Entry(
        "material",
        "material materials species wood timber lumber werkstoff holzart materiau matiere essence "
        "madera mat steel_type type_of_steel stock_type stock_name",
        _MATTER + "description raw",
    ),
    Entry("unit", "unit uom einheit unite unidad", "length measure"),
    Entry("enabled", "enabled active include included aktiv actif activo"),
    Entry("disabled", "disabled exclude excluded skip inactive"),
    Entry("name", "name names label nom", _PIECE),
    Entry("name", "description item part piece id bezeichnung designation"),
    Entry("name", "mark ref reference teil benennung repere descripcion pieza marca", "bar part"),
)
FACETS = ("material", "grade", "section", "diameter", "thickness")  # what makes up a material
# What a piece's length may be called, best first. `letter` also takes a bare unit, such as Feet.
SIZES = ("size", "gauge", "width", "weight", "letter")
# The words that call a sheet, a table or a row the stock.
OFFCUT_WORDS = "offcut offcuts remnant remnants leftovers reste reststucke chute chutes retales"
STOCK_WORDS = (
    "stock stocks inventory bins supply lager bestand lagerbestand rohmaterial existencias "
    f"inventario {OFFCUT_WORDS}"
)
PIECE_WORDS = "x × pc pcs piece pieces off no nos ea each bar bars st stk stuck stück pce pza uds"

_FILLERS = {"of", "the", "de", "du", "des", "la", "del", "der"}
_QUALIFIERS = {"total", "sum", "gesamt", "each", "per", "both", "end", "ends", "side"}
_DERIVED = ("total", "sum", "gesamt", "cost", "price", "weight", "area", "volume", "tolerance")
_NUMBERED = re.compile(r"(size|capacity)[-_ .#]*(\d{1,4})")


class Term(NamedTuple):
    """What a heading means. One that is not `sure` only has a role's name among other words."""

    role: str = ""
    unit: str = ""
    rank: int = 0
    sure: bool = False
    name: str = ""


def words_of(text: str) -> tuple[str, ...]:
    """Without case, accents and punctuation, so that Länge, LAENGE and lange: are one word."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[Øø])", " ", text[:400].replace("⌀", "ø"))
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    plain = "".join(c for c in letters if not unicodedata.combining(c))
    found = re.findall(r"[^\W_]+", re.sub("(?<=[aou])e(?=[a-z])", "", plain))
    return tuple(word for word in found if word not in _FILLERS)


@lru_cache(1)
def _names() -> dict[str, list[tuple[int, tuple[str, ...], set[str]]]]:
    """By its first word: each name's rank, its words, and its companions."""
    found = defaultdict(list)
    for rank, entry in enumerate(TABLE):
        companions = set(words_of(entry.companions))
        for name in map(words_of, entry.names.split()):
            found[name[0]].append((rank, name, companions))
    return dict(found)


def _matches(words: tuple[str, ...]) -> Iterator[tuple[int, int, tuple[str, ...]]]:
    """How badly each name that occurs fits the whole, with its rank and its words."""
    for start, word in enumerate(words):
        for rank, name, companions in _names().get(word, ()):
            if words[start : start + len(name)] == name:
                yield (name != words) + (not set(words) - set(name) <= companions), rank, name
        for cut in range(3, min(len(word) - 4, 20)):  # a German compound
            yield from ((2, r, name) for r, name, _ in _names().get(word[cut:], ()) if not name[1:])


def _meaning(words: tuple[str, ...]) -> Term:
    derived = any(word.startswith(_DERIVED) for word in words)
    for misfit, rank, name in sorted(_matches(words)):
        if TABLE[rank].role == "blade" and {"diameter", "teeth", "speed"} & {*words}:
            break
        if misfit < 2 or not derived or TABLE[rank].role in ("kerf", "cost"):
            return Term(TABLE[rank].role, "", rank, misfit < 2, " ".join(name))
    return Term()


def without_unit(heading: str) -> tuple[str, str, str]:
    """The heading, its unit, and what else it has in brackets."""
    text, aside = heading[:200].replace("（", "(").replace("）", ")").strip(" :"), ""
    if bracketed := re.fullmatch(r"(?s)(.+?)\s*[(\[]([^()\[\]]*)[)\]]", text):
        text, aside = bracketed[1], bracketed[2].strip()
        parts = re.split(r"[\s/,+&-]+", re.sub(r"(?i)^(in|en) (?=\w)", "", aside))
        if units := list(dict.fromkeys(filter(None, map(unit_named, parts)))):
            return text, " and ".join(units), " ".join(p for p in parts if not unit_named(p))
    tail = re.fullmatch(r"(?is)(.+?)(?:[\s_](?:in|en))?[\s_/,.-]+([^\s_/,.-]+)\.?", text)
    tail = re.fullmatch(r"(?s)(.+\w)([\"'″′])", text) or tail
    if tail and (unit := unit_named(tail[2])):
        return tail[1], unit, aside
    return text, "", aside


@lru_cache(4096)
def term_of(heading: str) -> Term:
    text, unit, aside = without_unit(heading)
    if numbered := _NUMBERED.fullmatch(text.casefold()):
        return Term(f"{numbered[1]}_{int(numbered[2])}", unit, 0, True)
    if unit_named(text) in ("ft", "in", "mm", "cm"):
        return Term("letter", unit_named(text), len(TABLE), True)
    term = _meaning(words_of(f"{text} {aside}"))
    if aside and not term.sure and _QUALIFIERS.isdisjoint(words_of(aside)):
        term = _meaning(words_of(text))
        if term.role in (*SIZES, "capacity"):  # a unit that we do not know converts to no other
            unit = unit or aside.casefold()
    return term._replace(unit=unit)


def says(text: str, words: str) -> bool:
    return not set(words_of(words)).isdisjoint(words_of(text))
