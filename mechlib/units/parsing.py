"""A strict reader for typed quantities: one number, then a unit, and no arithmetic.

pint's own parser evaluates its text, so it reads "1,5 m" as 15 m and hangs on "9**9**9 m".
Here pint is only ever asked for the name of a single unit.
"""

import math
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

import pint
from pint import Quantity, Unit

from mechlib.errors import MechlibError, quote

ureg = pint.get_application_registry()

MAX_TEXT = 200

_USUAL_SIGNS = str.maketrans("−–—‐‑⁄∕·⋅•∙×º˚″”“′’∠", '-----//*****°°"""\'\'@')
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?(?:
        (?:(?P<whole>\d+)[ -])?(?P<top>\d+)/(?P<bottom>\d+)
      | (?P<digits>\d{1,3}(?:\ \d{3})+(?![\d/])(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)
        (?:(?:[eE]|\ ?[x*]\ ?10\^)(?P<power>[-+]?\d+))?
    )""",
    re.VERBOSE | re.ASCII,
)
_FACTOR = re.compile(r"""([A-Za-z_µμ]+|[°"'])(?:\ ?\^\ ?(-?\d)|(\d))?(?!\d)""", re.ASCII)
_SENSE = re.compile(r" ?\(?\b(ccw|cw|(?:counter|anti)?[- ]?clockwise)\)?$", re.IGNORECASE)

# What these words mean in machine dynamics, in any case. As in the textbooks, lb is a force.
_WORDS = {
    word: meaning.split()
    for meaning, words in {
        "inch": 'in inch inches "',
        "foot": "ft foot feet '",
        "meter": "m meter meters metre metres",
        "centimeter": "cm",
        "millimeter": "mm",
        "thou": "mil mils",
        "second": "s sec secs second seconds",
        "minute": "min",
        "degree": "deg degs degree degrees °",
        "radian": "rad rads radian radians",
        "turn": "rev revs",
        "rpm": "rpm",
        "rps": "rps hz hertz",
        "kilogram": "kg kgs",
        "slinch": "blob blobs bl",
        "slug": "slug slugs",
        "pound": "lbm",
        "newton": "n newton newtons",
        "kilonewton": "kn",
        "force_pound": "lb lbs lbf pound pounds",
        "force_pound inch": "inlb inlbf lbin lbfin",
        "force_pound foot": "ftlb ftlbf lbft lbfft",
        "kilogram meter": "kgm",
        "kilonewton meter": "knm",
        "kilopascal": "kpa",
        "psi": "psi",
        "horsepower": "hp",
    }.items()
    for word in words.split()
}
_CASED_WORDS = {
    "Nm": ["newton", "meter"],
    "NM": ["newton", "meter"],
    "Nmm": ["newton", "millimeter"],
    "Mm": ["megameter"],
}


def normalized(text: str) -> str:
    """The same text with one spelling for each sign, space, power and fraction."""
    if len(text) > MAX_TEXT:
        raise MechlibError(f"{quote(text)} is too long for a quantity (the limit is {MAX_TEXT} characters).")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    text = re.sub("[¼-¾⅐-⅞]", lambda fraction: " " + unicodedata.normalize("NFKC", fraction[0]), text)
    return " ".join(text.translate(_USUAL_SIGNS).replace("**", "^").split()).replace(" at ", " @ ")


def parse_quantity(text: str) -> Quantity:
    """The quantity that `text` states. A number with no unit comes back dimensionless."""
    spelling = normalized(text)
    sense = _SENSE.search(spelling)
    if sense:
        spelling = spelling[: sense.start()]
    number = _NUMBER.match(spelling)
    if not number:
        raise MechlibError(f"{quote(text)} should be a number and then a unit, such as '4 in'.")
    value = _value(number, text)
    try:
        unit = _unit(spelling[number.end() :].strip())
    except MechlibError as fault:
        raise MechlibError(f"{quote(text)} {fault}") from None
    if sense:
        value = _signed(value, unit, sense[1], text)
    return ureg.Quantity(value, unit)


def last_digit(text: str) -> float:
    """One unit of the last digit of the number that starts `text`: 0.01 for '5.87 lbf'."""
    number = _NUMBER.match(normalized(text))
    if not number or not number["digits"]:
        return 0.0
    decimals = _decimal(number["digits"], text).partition(".")[2]
    return float(f"1e{int(number['power'] or 0) - len(decimals)}")


def has_angle(unit: Unit) -> bool:
    """Whether an angle is part of a unit, as it is of deg and rpm. pint gives an angle no dimension."""
    return "radian" in str(ureg.get_root_units(unit)[1])


def _value(number: re.Match[str], text: str) -> float:
    if number["digits"]:
        value = float(f"{_decimal(number['digits'], text)}e{number['power'] or 0}")
    elif int(number["bottom"]) == 0:
        raise MechlibError(f"{quote(text)} divides by zero.")
    else:
        value = int(number["whole"] or 0) + int(number["top"]) / int(number["bottom"])
    if not math.isfinite(value):
        raise MechlibError(f"{quote(text)} is too large a number.")
    return -value if number["sign"] == "-" else value


def _signed(value: float, unit: Unit, sense: str, text: str) -> float:
    """A value with its sense of rotation, such as 'cw', as a sign."""
    if not (has_angle(unit) or unit.is_compatible_with("N*m") or unit == ureg.dimensionless):
        raise MechlibError(f"{quote(text)} has a sense of rotation, but is not an angle or a torque.")
    if value < 0:
        raise MechlibError(f"{quote(text)} has both a minus sign and {sense!r}; give only one.")
    return -value if sense.lower().strip("- ") in ("cw", "clockwise") else value


def _decimal(digits: str, text: str) -> str:
    """`digits` with a decimal point and no grouping."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise MechlibError(
            f"{quote(text)} is ambiguous: write {digits.replace(',', '')} or {digits.replace(',', '.')}."
        )
    if re.fullmatch(r"[\d ]*[.,]?\d*", digits):
        return digits.replace(" ", "").replace(",", ".")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?", digits):
        return digits.replace(".", "").replace(",", ".")
    raise MechlibError(f"{quote(text)} does not start with a number that can be read.")


@lru_cache(maxsize=256)
def _unit(words: str) -> Unit:
    """A product of named units; everything after a slash divides, as in 'kg/m s'."""
    unit = ureg.dimensionless
    if not words:
        return unit
    numerator, *divisors = re.split(r"/|\bper\b", words)
    if not words.startswith("/"):
        for factor in _factors(numerator, is_divisor=False):
            unit = unit * factor
    for divisor in divisors:
        for factor in _factors(divisor, is_divisor=True):
            unit = unit / factor
    return unit


def _factors(product: str, is_divisor: bool) -> Iterator[Unit]:
    """Each unit of a product such as 'blob*in^2', raised to its power."""
    product = product.strip()
    is_bracketed = product.startswith("(") and product.endswith(")")
    if is_bracketed:
        product = product[1:-1].strip()
    factors = _FACTOR.findall(product)
    reads_two_ways = is_divisor and "*" in product and not is_bracketed  # as a/b*c does
    left_over = _FACTOR.sub("", product).strip(" *-.")
    if not factors or reads_two_ways or left_over or product[0] in "-*.":
        raise MechlibError(
            "should be one number and then a unit, such as '4 in' or '10 lbf*in', with no arithmetic."
        )
    for word, raised, trailing in factors:
        *first, last = _named(word)  # in 'kgm^2' the power belongs to the last unit alone
        yield math.prod(first, start=ureg.dimensionless) * last ** int(raised or trailing or 1)


def _named(word: str) -> list[Unit]:
    try:
        names = _CASED_WORDS.get(word) or _WORDS.get(word.lower()) or [ureg.get_name(word)]
        units = [ureg.Unit(name) for name in names]
        for unit in units:
            ureg.Quantity(1.0, unit) * ureg.Quantity(1.0, "m")  # fails for degC and the like
    except (pint.PintError, ValueError):
        raise MechlibError(f"has a unit that is not known here: {quote(word)}.") from None
    return units
