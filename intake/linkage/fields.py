"""The fields on which records are matched: what kind each is, and how lists commonly head it."""

import re
from dataclasses import dataclass
from typing import Literal

from intake.linkage.spelling import plain_letters
from register.settings import Settings
from register.settings.link import Link

Kind = Literal["name", "initials", "date", "sex", "postcode", "number", "case", "code"]

CASE = "case"
"""The identifier that the lists share, which `columns.case` names."""
NAME_PARTS = ("first_name", "last_name", "name", "initials")

_USUAL: dict[str, tuple[Kind, str]] = {
    "first_name": ("name", "forename, forenames, given name, given names, fname, vorname, prenom, voornaam, fornavn"),
    "last_name": ("name", "surname, family name, lname, nachname, familienname, apelido, apellidos, cognome"),
    "name": ("name", "full name, patient name, nome completo, nombre completo"),
    "initials": ("initials", "patient initials, initialen, initiales, iniciais, iniciales, iniziali"),
    "birth_date": (
        "date",
        "dob, date of birth, born, birthday, birth, geburtsdatum, date de naissance, date naissance, geboortedatum, "
        "data de nascimento, data nascimento, fecha de nacimiento, fecha nacimiento, data di nascita",
    ),
    "sex": ("sex", "gender, geschlecht, sexe, sexo, sesso, geslacht"),
    "postcode": ("postcode", "postal code, zip, zip code, plz, postleitzahl, code postal, codigo postal, eircode"),
    "hospital_number": ("number", "hospital no, hosp no, hospital num, hospital nr, mrn, medical record number"),
}
_KIND_BY_WORD: dict[Kind, set[str]] = {
    "date": {"date", "dob", "datum", "fecha"},
    "name": {"name", "surname", "nom", "nome", "nombre"},
    "postcode": {"postcode", "zip"},
    "number": {"number", "no", "nr", "num", "id", "identifier", "nhs", "ssn"},
}


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    headings: tuple[str, ...] = ()
    """The headings to look for, the likeliest first."""

    @property
    def personal(self) -> bool:
        """Whether it is known to tell who someone is. Any other name or number may be a hospital's."""
        return self.kind == "case" or (self.name in _USUAL and self.kind != "sex")


@dataclass(frozen=True)
class Keys:
    """Two records match when they agree on every field of one of `sets`. `fields` also holds those only compared."""

    sets: tuple[tuple[Field, ...], ...]
    fields: tuple[Field, ...]


def bare_heading(heading: str) -> str:
    """The same for `Date of Birth`, `date_of_birth` and `DateOfBirth`."""
    return "".join(letter for letter in plain_letters(heading) if letter.isalnum())


def field_named(name: str) -> Field:
    """One of the usual fields, by any of its headings; or else a column of that name, whose words tell its kind."""
    for usual, (kind, others) in _USUAL.items():
        headings = (usual, *others.split(", "))
        if bare_heading(name) in map(bare_heading, headings):
            return Field(usual, kind, (name, *headings))
    words = set(re.split(r"[\W_]+", plain_letters(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))))
    return Field(name, next((kind for kind, telling in _KIND_BY_WORD.items() if words & telling), "code"), (name,))


def keys_of(settings: Settings) -> Keys:
    link, shared = settings.link or Link(), settings.columns.case_heading
    fields = {CASE: Field(CASE, "case", (shared,))} if shared else {}

    def field(name: str) -> Field:
        if shared and bare_heading(name) == bare_heading(shared):
            return fields[CASE]
        named = field_named(name)
        return fields.setdefault(named.name, named)

    sets: list[tuple[Field, ...]] = [(fields[CASE],)] if shared else []
    sets += [tuple(dict.fromkeys(map(field, names))) for names in link.keys]
    for name in link.compare:
        field(name)
    return Keys(tuple(dict.fromkeys(sets)), tuple(fields.values()))
