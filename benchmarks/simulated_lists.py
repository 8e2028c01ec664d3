"""Simulated lists with typing errors, whose true cases are known. Every name is made of random syllables."""

import csv
import random
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import accumulate
from pathlib import Path

CAPTURE = {"clinic": 0.5, "hospital": 0.4, "association": 0.3}
"""The sources are independent, so that any error of the total beyond chance is the linkage's."""
TWINS, REPEATED, MOVED = 0.01, 0.03, 0.05

_HEADINGS = {
    "clinic": ("first_name", "last_name", "birth_date", "sex", "postcode"),
    "hospital": ("Forename", "Surname", "DOB", "Gender", "Post code"),
    "association": ("Given name", "Family name", "Date of birth", "Sex", "Postal code"),
}
_DATES = {"clinic": "%Y-%m-%d", "hospital": "%d/%m/%Y", "association": "%d %b %Y"}
_SEXES = {"clinic": ("M", "F"), "hospital": ("1", "2"), "association": ("male", "female")}
_CONSONANTS, _VOWELS = "bcdfghjklmnprstvwz", "aeiou"


@dataclass(frozen=True)
class Person:
    first: str
    last: str
    born: date | None
    sex: int
    postcode: str


def write_lists(
    folder: Path, people: int, errors: float, seed: int, rewritten: float = 0
) -> dict[tuple[str, int], int]:
    """Write a list for each source, and return the person on each line of each.

    Each of a record's names, date of birth and postcode is mistyped with probability `errors`; the date is also
    empty, and the sex wrong, with a fifth of that. With probability `rewritten`, a record of the hospital's is an
    unnamed baby's, one of the clinic's has its names swapped, and one of the association's has a second surname; and
    the association then writes years with two digits, of people who were born 15 years earlier.
    """
    chance = random.Random(seed)
    population = _population(chance, people)
    if rewritten:
        population = [replace(one, born=one.born and one.born - timedelta(15 * 365)) for one in population]
    truth = {}
    for source, captured in CAPTURE.items():
        listed = [number for number in range(people) if chance.random() < captured]
        listed += [number for number in listed if chance.random() < REPEATED]
        chance.shuffle(listed)
        with (folder / f"{source}.csv").open("w", newline="") as stream:
            writer = csv.writer(stream)
            writer.writerow(_HEADINGS[source])
            for line, number in enumerate(listed, start=2):
                truth[source, line] = number
                person = _as_typed(chance, population[number], errors)
                if rewritten and chance.random() < rewritten:
                    person = _rewritten(chance, person, source)
                writer.writerow(_row(person, source, short_year=bool(rewritten) and source == "association"))
    return truth


def _population(chance: random.Random, people: int) -> list[Person]:
    firsts, lasts = _names(chance, 600, people), _names(chance, 5000, people)
    population: list[Person] = []
    for first, last in zip(firsts, lasts, strict=True):
        born = date(1935, 1, 1) + timedelta(days=chance.randrange(80 * 365))
        person = Person(first, last, born, chance.randrange(2), _postcode(chance))
        is_twin = population and chance.random() < TWINS
        population.append(replace(population[-1], first=first, sex=person.sex) if is_twin else person)
    return population


def _names(chance: random.Random, kinds: int, people: int) -> list[str]:
    """A few names are common and most are rare, as real ones are."""
    names = [
        "".join(chance.choice(_CONSONANTS) + chance.choice(_VOWELS) for _ in range(chance.randint(2, 4))).title()
        for _ in range(kinds)
    ]
    return chance.choices(names, cum_weights=list(accumulate(1 / (rank + 10) for rank in range(kinds))), k=people)


def _postcode(chance: random.Random) -> str:
    return f"{chance.randrange(4000, 4200)} {chance.choice('ABCDE')}{chance.choice('KLMNP')}"


def _as_typed(chance: random.Random, person: Person, errors: float) -> Person:
    def typed(text: str) -> str:
        return _slip(chance, text) if chance.random() < errors else text

    born = _date_slip(chance, person.born) if chance.random() < errors else person.born
    return Person(
        typed(person.first),
        typed(person.last),
        None if chance.random() < errors / 5 else born,
        1 - person.sex if chance.random() < errors / 5 else person.sex,
        typed(_postcode(chance) if chance.random() < MOVED else person.postcode),
    )


def _rewritten(chance: random.Random, person: Person, source: str) -> Person:
    if source == "hospital":
        return replace(person, first=("Baby Boy", "Baby Girl")[person.sex])
    if source == "clinic":
        return replace(person, first=person.last, last=person.first)
    return replace(person, last=f"{person.last} {_names(chance, 1, 1)[0]}")


def _slip(chance: random.Random, text: str) -> str:
    at, letter = chance.randrange(len(text) - 1), chance.choice(_CONSONANTS + _VOWELS)
    head, here, after, tail = text[:at], text[at], text[at + 1], text[at + 2 :]
    return head + chance.choice([letter + after, after, here + letter + after, after + here]) + tail


def _date_slip(chance: random.Random, born: date) -> date:
    """One wrong digit, day and month swapped, or (one time in ten) another date altogether."""
    kind = chance.random()
    if kind < 0.1:
        return born + timedelta(days=chance.randrange(-1500, 1500))
    if kind < 0.3 and born.month != born.day <= 12:
        return born.replace(month=born.day, day=born.month)
    while True:
        digits = list(f"{born:%Y%m%d}")
        digits[chance.randrange(2, 8)] = str(chance.randrange(10))
        try:
            mistyped = date.fromisoformat("".join(digits))
        except ValueError:
            continue
        if mistyped != born and mistyped.year < 2020:
            return mistyped


def _row(person: Person, source: str, short_year: bool) -> list[str]:
    form = _DATES[source].replace("%Y", "%y" if short_year else "%Y")
    row = [person.first, person.last, f"{person.born:{form}}" if person.born else ""]
    row += [_SEXES[source][person.sex], person.postcode]
    return [cell.upper() for cell in row] if source == "hospital" else row
