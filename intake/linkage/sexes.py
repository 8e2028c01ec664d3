"""One spelling of sex for lists that write it as words, letters or numbers."""

from collections.abc import Collection, Sequence

import numpy as np

from estimation.errors import InputError
from intake.linkage.headings import List
from intake.linkage.spelling import spell_code
from intake.linkage.values import Texts, spelled
from intake.sheets.problems import on_lines
from register.settings.link import ListFormat

MALE, FEMALE = "male", "female"

_MALE = "m male man boy masc masculino masculin maschio mannlich maennlich mann homme hombre homem h varon mand mies"
_FEMALE = (
    "f female woman girl fem feminino femenino feminin femmina weiblich w frau femme mujer mulher vrouw k kvinde "
    "kvinna kvinne kobieta nainen"
)
_NOT_KNOWN = ("", "u", "9", "99", "x", "ns", "notstated", "notspecified", "unspecified")


def read_sexes(lists: Sequence[List], column: str) -> list[Texts]:
    """Each list's column. Lists whose codes cannot be matched to each other's are refused."""
    written = [one.column(column).remove_unused_categories() for one in lists]
    codes = [cells.categories.tolist() for cells in written]
    spellings = _spellings(codes, [one.file.format for one in lists])
    sexes = [spelled(cells, known.__getitem__) for cells, known in zip(written, spellings, strict=True)]
    worded = any({MALE, FEMALE} & set(known.values()) for known in spellings)
    used = [set(known.values()) for known in spellings if any(known.values())]
    everywhere = set.intersection(*used) if used else set()
    problems = []
    for one, values in zip(lists, sexes, strict=True):
        # A few other codes are a third sex or slips. Many are a code that we do not know.
        strange = ~np.isin(values, ["", MALE, FEMALE, *everywhere])
        if worded and strange.sum() > len(values) / 4:
            problems.append(
                f"{one.file.name}: it cannot be told which sex the code on {on_lines(one.sheet.lines[strange])} stands "
                f"for. In a settings file, set `link: lists: {one.file.source}: {{male: CODE, female: CODE}}`."
            )
    if problems:
        raise InputError(*problems)
    return sexes


def _spellings(codes: Sequence[Collection[str]], formats: Sequence[ListFormat]) -> list[dict[str, str]]:
    """For each list, what each of its `codes` stands for. A code that cannot be told stands for itself.

    1 is male and 2 female, as in ISO/IEC 5218 and EUROCAT. In a list of 0s and 1s, either could be male.
    """
    plain = [{code: spell_code(code) for code in written} for written in codes]
    only_0_and_1 = {code for one in plain for code in one.values()} - set(_NOT_KNOWN) == {"0", "1"}
    spellings = []
    for one, own in zip(plain, formats, strict=True):
        used = set(one.values())
        meaning = dict.fromkeys(_NOT_KNOWN, "") | dict.fromkeys(_MALE.split(), MALE)
        meaning |= dict.fromkeys(_FEMALE.split(), FEMALE)
        if "2" in used or not ("0" in used or only_0_and_1):
            meaning |= {"0": "", "1": MALE, "2": FEMALE}
        if "h" in used and "f" not in used:
            # Hombre and mujer, or homem and mulher.
            meaning["m"] = FEMALE
        meaning |= {spell_code(code): MALE for code in own.male} | {spell_code(code): FEMALE for code in own.female}
        spellings.append({written: meaning.get(code, code) for written, code in one.items()})
    return spellings
