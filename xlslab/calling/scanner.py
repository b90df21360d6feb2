"""The one scanner for arguments in words, such as "can 330 mL" or "oven at 180 °C".

It turns text into typed tokens: amounts with their units, and the phrases of a vocabulary. A reader
takes the tokens that it uses, and `finish` refuses any that are left, so none is lost in silence.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, NoReturn

from xlslab.calling.errors import Cause, Fault, show
from xlslab.calling.numerals import AmbiguousNumeral, parse_numeral
from xlslab.calling.quantities import in_decimals
from xlslab.calling.reading import quoted
from xlslab.calling.spelling import slips
from xlslab.properties import units
from xlslab.properties.names import singular
from xlslab.properties.tables import words_of

NUMBER, BREAK, UNKNOWN = "number", "break", "unknown"
"""The kinds of token besides a unit's dimension and those that a vocabulary names."""
FILLER, DOUBTED, REFUSED, LABEL = "filler", "doubted", "refused", "label"
"""The kinds in a vocabulary that the scanner itself knows. A doubted word is otherwise a filler."""
SEE_WORDS = "xlslab words lists the known ones"

_MOST_LETTERS = 200
_MOST_UNIT_PIECES = 10  # as in "Btu·in/h·ft²·°F"
_LETTER = r"[^\W\dø]"
_TIMES = re.compile(rf'[×*]|(?:(?<!{_LETTER})|(?<=[mnt"]))x(?=[\d.])', re.IGNORECASE)
_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_SPELT = re.compile(rf"\b(?:{'|'.join(_COUNTS)})\b", re.IGNORECASE | re.ASCII)
_MINUS = re.compile(r"\bminus (?=[\d.])", re.IGNORECASE)
_PIECE = re.compile(
    rf"""(?P<number>
        (?:(?<!{_LETTER})-|\+(?<![^ ]\+))?  # after a letter it is a hyphen
        (?: \d{{1,3}}(?:['’]\d{{3}})+(?!\d) | \d+ | (?<![\w.])(?=\.\d) ) (?:[.,]\d+)* (?:e[+-]?\d+)?
        | \binf(?:inity)?\b | ∞ )
    | (?P<article> \b(?:an?|the|its)(?![^\ ,;.]) )
    | {_LETTER}+ | '' | (?<=\ )-(?=\ \d) | [^\s.()\[\]=:-]""",
    re.VERBOSE | re.IGNORECASE,
)
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?")
_POINT_FOR_THOUSANDS = re.compile(r"[1-9]\d?\.\d{3}")


class Sense(NamedTuple):
    """What a phrase means in one vocabulary."""

    kind: str
    meaning: Any = ""
    yields: bool = False
    """Whether it gives way to another phrase of its kind, as "glass" does in "glass cup"."""


@dataclass(eq=False)
class Token:
    kind: str
    meaning: Any
    """An amount's value in SI, a bare number's value, or what its vocabulary says."""
    text: str
    start: int = 0
    end: int = 0
    numeral: str = ""
    """An amount's number, as it was typed."""
    unit: units.Unit | None = None
    yields: bool = False
    is_used: bool = False


class _Piece(NamedTuple):
    """A number, a word or a mark."""

    key: str
    start: int
    end: int
    is_number: bool


class Vocabulary:
    """The phrases and units that one argument takes."""

    def __init__(
        self,
        argument: str,
        dimensions: tuple[str, ...],
        example: str,
        first: Iterable[tuple[str, Sense]] = (),
        last: Iterable[tuple[str, Sense]] = (),
    ) -> None:
        """Its rows in words.csv rank below the phrases in `first`, and above those in `last`."""
        self.dimensions, self.example = dimensions, example
        own = [(n, Sense(row.kind, row.meaning)) for row in words_of(argument) for n in row.names]
        self.senses: dict[tuple[str, ...], list[Sense]] = {}
        self.names = []
        for name, sense in (*first, *own, *last):
            self.senses.setdefault(key_of(name), []).append(sense)
            self.names.append(name)
        self.longest = max(map(len, self.senses), default=0)


class Scan:
    """The tokens of one text, and which of them have been used."""

    def __init__(self, text: str, where: str, vocabulary: Vocabulary) -> None:
        self.text, self.where, self.vocabulary = text, where, vocabulary
        self.plain = _plain(text[: _MOST_LETTERS + 1])
        self.doubts: list[str] = []
        self._pieces = _pieces(self.plain)
        self._passed_over: set[tuple[int, str]] = set()
        self.tokens = self._tokens()
        while yielding := self._yielding():
            self.reread(yielding)

    def reread(self, token: Token) -> None:
        """Scan again, with a phrase in its next sense. It must come before any token is used."""
        self._passed_over.add((token.end, token.kind))
        self.tokens = self._tokens()

    def find(self, *kinds: str) -> list[Token]:
        """List the tokens of these kinds that are not yet used."""
        return [token for token in self.tokens if token.kind in kinds and not token.is_used]

    def take(self, *kinds: str) -> list[Token]:
        """Use the remaining tokens of these kinds."""
        return [self.use(token) for token in self.find(*kinds)]

    def take_one(self, kind: str) -> Token | None:
        """Use the tokens of a kind, which must all mean the same, and give the first."""
        tokens = self.take(kind)
        for other in tokens[1:]:
            if other.meaning != tokens[0].meaning:
                self.refuse(f'"{other.text}" contradicts "{tokens[0].text}"')
        return tokens[0] if tokens else None

    def meaning_of(self, kind: str) -> Any:
        """Give what the tokens of a kind mean, or "" if there are none."""
        return token.meaning if (token := self.take_one(kind)) else ""

    def use(self, token: Token) -> Token:
        token.is_used = True
        if _may_be_thousands(token):
            self.doubt(
                f'"{token.numeral}" is taken as {show(float(token.numeral))}; write '
                f"{token.numeral.replace('.', '')} if the point marks thousands"
            )
        return token

    def beside(self, token: Token, step: int) -> Token:
        """Give the nearest token after (1) or before (−1) another, passing over any fillers."""
        index = self.tokens.index(token) + step
        onwards = self.tokens[index::step] if index >= 0 else []
        return next((x for x in onwards if x.kind not in (FILLER, DOUBTED)), Token(BREAK, "", ""))

    def labelled(self, labels: Sequence[Token], amounts: Sequence[Token]) -> dict[Token, Token]:
        """Use each label, and give it with its amount: the one before it, or else after it."""
        if len(labels) == len(amounts):
            return dict(zip(map(self.use, labels), amounts, strict=True))
        found: dict[Token, Token] = {}
        for label in labels:
            free = [amount for amount in amounts if amount not in found.values()]
            choices = [x for step in (-1, 1) if (x := self.beside(label, step)) in free]
            choices += sorted(free, key=lambda x: (x.start > label.start, abs(x.end - label.end)))
            if not choices:
                self.refuse(f'"{label.text}" has no amount to go with it')
            found[self.use(label)] = choices[0]
        return found

    def split(self, token: Token) -> None:
        """Read an amount such as "70 110 mm" as separate numbers, not as thousands."""
        *bare, last = token.numeral.split()
        start = token.start + token.numeral.rindex(" ") + 1
        value = parse_numeral(last) or 0.0
        parts = [Token(NUMBER, float(x), x, token.start, start - 1, x) for x in bare]
        own = replace(token, start=start, text=self.plain[start : token.end], numeral=last)
        own.meaning = token.unit.to_si(value) if token.unit else value
        index = self.tokens.index(token)
        self.tokens[index : index + 1] = [*parts, own]

    def check_words(self) -> None:
        """Refuse the first token that is not known, or is known to be beyond xlslab."""
        if len(self.text) > _MOST_LETTERS:
            self.refuse("that is too long")
        for token in self.take(DOUBTED):
            self.doubt(f'"{token.text}" {token.meaning}')
        for token in self.find(UNKNOWN, REFUSED):
            if token.kind == REFUSED:
                self.refuse_word(token)
            if token.numeral:
                self.refuse(f'"{token.numeral}" {token.meaning}')
            hint = self.hint(token.text)
            if not hint and (before := self.beside(token, -1)).kind == NUMBER:
                problem = f'"{token.text}" is not a known word, or a unit that fits "{before.text}"'
                raise self.fault(f"but {problem}; {SEE_WORDS}")
            raise self.fault(f'but "{token.text}" is not a known word{hint}; {SEE_WORDS}')

    def refuse_word(self, token: Token) -> NoReturn:
        """Refuse a word that is known to be beyond xlslab, with the vocabulary's reason."""
        raise self.fault(f'but "{token.text}" {token.meaning}')

    def hint(self, word: str) -> str:
        """Give an aside that offers the known word for which this may be a slip, or else ""."""
        guesses = slips(word, self.vocabulary.names)
        return f' (did you mean "{guesses[0]}"?)' if guesses else ""

    def finish(self) -> None:
        """Refuse any token that no reader has used, unless it is a filler."""
        for token in self.tokens:
            if not token.is_used and token.kind not in (FILLER, BREAK):
                self.refuse(f'"{token.text}" has no place here')

    def doubt(self, problem: str) -> None:
        self.doubts.append(f"{self.where} is {quoted(self.text)}, where {problem}")

    def refuse(self, problem: str, example: str = "") -> NoReturn:
        raise self.fault(f"but {problem}; write it like {example or self.vocabulary.example}")

    def fault(self, problem: str, cause: Cause = Cause.UNUSABLE) -> Fault:
        return Fault(cause, f"{self.where} is {quoted(self.text)}, {problem}")

    def _yielding(self) -> Token | None:
        """Find a phrase that must give way to a rival, and be read in another sense."""
        for token in sorted(self.tokens, key=lambda token: token.text[0].isdigit()):
            rivals = (other for other in self.tokens if other is not token)
            if token.yields and any(other.kind == token.kind for other in rivals):
                return token
        return None

    def _tokens(self) -> list[Token]:
        """Find the phrases that hold numbers, then the amounts, and then the other phrases."""
        owners: list[Token | None] = [None] * len(self._pieces)
        self._find_phrases(owners, with_numbers=True)
        for index, piece in enumerate(self._pieces):
            if piece.is_number and not owners[index]:
                self._find_amount(owners, index)
        self._find_phrases(owners, with_numbers=False)
        for index, piece in enumerate(self._pieces):
            if not owners[index]:
                self._own(owners, index, index + 1, BREAK if piece.key in ",;" else UNKNOWN, "")
        return list(dict.fromkeys(filter(None, owners)))

    def _find_phrases(self, owners: list[Token | None], *, with_numbers: bool) -> None:
        """Take the longest phrases, from the right: the last word says what a thing is."""
        for end in range(len(owners), 0, -1):
            for start in range(max(end - self.vocabulary.longest, 0), end):
                pieces = self._pieces[start:end]
                senses = self.vocabulary.senses.get(tuple(piece.key for piece in pieces), [])
                senses = [x for x in senses if (pieces[-1].end, x.kind) not in self._passed_over]
                if not senses or any(owners[start:end]):
                    continue
                has_numbers = any(piece.is_number for piece in pieces)
                if has_numbers == with_numbers and not self._cuts_a_size(start, end):
                    self._own(owners, start, end, *senses[0][:2]).yields = senses[0].yields

    def _cuts_a_size(self, start: int, end: int) -> bool:
        """Say whether a name such as "2 x 4" is really part of some sizes, as in "2 x 4 x 8 in"."""
        keys = ["", *(piece.key for piece in self._pieces), ""]
        is_size = self._pieces[start].is_number
        if is_size and keys[start] in ("x", "by"):
            return True
        goes_on = (is_size and keys[end + 1] in ("x", "by")) or self._unit_after(end - 1)
        return self._pieces[end - 1].is_number and bool(goes_on)

    def _find_amount(self, owners: list[Token | None], start: int) -> None:
        first, last = self._pieces[start], start
        for index in range(start + 1, len(owners)):
            if _THOUSANDS.fullmatch(self.plain, first.start, self._pieces[index].end):
                last = last if owners[index] else index
        numeral = self.plain[first.start : self._pieces[last].end]
        end, kind, unit = self._unit_after(last) or (last + 1, NUMBER, None)
        try:
            number = parse_numeral(numeral)
        except AmbiguousNumeral as ambiguity:
            token = self._own(owners, start, end, UNKNOWN, str(ambiguity))
        else:
            if number is None:
                token = self._own(owners, start, end, UNKNOWN, "is not a number")
            else:
                token = self._own(owners, start, end, kind, unit.to_si(number) if unit else number)
        token.numeral, token.unit = numeral, unit

    def _unit_after(self, number: int) -> tuple[int, str, units.Unit] | None:
        """Find the longest unit after a number: where its pieces end, its dimension and itself."""
        found, start = None, self._pieces[number].end
        for index in range(number + 1, min(number + 1 + _MOST_UNIT_PIECES, len(self._pieces))):
            piece = self._pieces[index]
            if piece.key in ",;" or (piece.is_number and self.plain[piece.start - 1] == " "):
                break
            for dimension in self.vocabulary.dimensions if piece.key != "/" else ():
                unit = units.find(self.plain[start : piece.end], dimension)
                found = (index + 1, dimension, unit) if unit and unit.symbol else found
        return found

    def _own(
        self, owners: list[Token | None], start: int, end: int, kind: str, meaning: Any
    ) -> Token:
        """Make a token of some pieces."""
        span = self._pieces[start].start, self._pieces[end - 1].end
        token = Token(kind, meaning, self.plain[slice(*span)], *span)
        owners[start:end] = [token] * (end - start)
        return token


def key_of(phrase: str) -> tuple[str, ...]:
    """Give what a phrase is looked up by: its pieces in the singular, with no articles."""
    if phrase.isalpha() and phrase.isascii():
        return (singular(phrase.casefold()),)
    return tuple(piece.key for piece in _pieces(_plain(phrase)))


def may_be_several(token: Token) -> bool:
    """Say whether an amount's spaces might part numbers, as in "70 110 mm" but not "1 050 mm"."""
    return " " in token.numeral and " 0" not in token.numeral


def trimmed(tokens: Sequence[Token], kinds: Collection[str] = (FILLER, BREAK)) -> list[Token]:
    """Give the tokens without any of these kinds at either end."""
    kept = [index for index, token in enumerate(tokens) if token.kind not in kinds]
    return list(tokens[kept[0] : kept[-1] + 1]) if kept else []


def _plain(text: str) -> str:
    text = _SPELT.sub(lambda match: str(_COUNTS.index(match[0].casefold()) + 1), text)
    return in_decimals(_MINUS.sub("-", _TIMES.sub(" x ", text)), lists_sizes=True)


def _pieces(plain: str) -> list[_Piece]:
    return [
        _Piece(singular(match[0].casefold()), *match.span(), bool(match["number"]))
        for match in _PIECE.finditer(plain)
        if not match["article"]
    ]


def _may_be_thousands(token: Token) -> bool:
    """Few give grams to three decimals, or other small units with a needless 0 at the end."""
    if not (token.unit and _POINT_FOR_THOUSANDS.fullmatch(token.numeral)):
        return False
    is_padded = token.numeral.endswith("0") and token.unit.symbol in ("mm", "°C", "°F")
    return is_padded or token.unit.symbol in ("g", "mL")
