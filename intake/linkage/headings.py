"""Reading one list, and finding its columns under whatever headings it has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from estimation.errors import InputError
from intake.formats.any_file import read_sheet
from intake.linkage.fields import NAME_PARTS, Keys, bare_heading, field_named
from intake.linkage.files import ListFile
from intake.sheets.columns import Column
from intake.sheets.sheet import Sheet
from register.settings import Settings
from register.settings.link import Link
from register.text import spelling_key

ROLES = ("label", "unit", "date", "received")


@dataclass(frozen=True, eq=False, repr=False)
class List:
    """`found` has the sheet's heading for each key, role and attribute that it has."""

    file: ListFile
    sheet: Sheet
    found: Mapping[str, str]

    def column(self, name: str) -> Column:
        return self.sheet.column(self.found.get(name))


def key_column(field: str) -> str:
    """The prefixes keep a key, a role and an attribute of one name apart."""
    return f"key: {field}"


def role_column(role: str) -> str:
    return f"role: {role}"


def status_column(heading: str) -> str:
    return f"status: {heading}"


def read_list(file: ListFile, keys: Keys, settings: Settings) -> List:
    wanted = _candidates(file, keys, settings)
    own = {name: value for name in ("sheet", "encoding") if (value := getattr(file.format, name))}
    file_options = replace(settings.file_options, **own)
    likely = {form for headings in wanted.values() for one in headings for form in _forms(one)}
    sheet = read_sheet(file.path, likely, file_options, file.name)
    found = {column: heading for column, headings in wanted.items() if (heading := _among(headings, sheet))}
    if not all(map(sheet.has, found.values())):
        sheet = read_sheet(file.path, list(found.values()), file_options, file.name)
    # Only a heading that we know shows that this row is no patient's.
    sheet = replace(sheet, headed=bool(found))
    problems = [
        f'{file.name}: there is no column "{headings[0]}", which `link.lists` names. {sheet.describe_headings()}'
        for headings in file.format.columns.values()
        if headings and not _among(headings, sheet)
    ]
    if problems := problems + _personal_fields_kept(found, keys, settings.attribute_names, file):
        raise InputError(*problems)
    return List(file, sheet, found)


def _candidates(file: ListFile, keys: Keys, settings: Settings) -> dict[str, list[str]]:
    """For each column that is read, its possible headings: the list's own first, then those that any list may have."""
    fields = list(keys.fields)
    if any(field.name in NAME_PARTS for field in fields):
        # The sex tells an unnamed baby from its twin, even where it is no key.
        fields += [field_named(part) for part in (*NAME_PARTS, "sex") if all(field.name != part for field in fields)]
    names = {key_column(field.name): (field.name, *field.headings) for field in fields}
    names |= {role_column(role): (role, heading) for role in ROLES if (heading := getattr(settings.columns, role))}
    names |= {name: (name, *field_named(name).headings) for name in settings.attribute_names}
    names |= {status_column(heading): (heading, heading) for heading in settings.status_columns}

    given = (file.format.columns, (settings.link or Link()).columns)
    known = {bare_heading(name) for column in names.values() for name in column}
    if unknown := [name for headings in given for name in headings if bare_heading(name) not in known]:
        raise InputError(
            f"{settings.file.name}: a heading is given for {', '.join(unknown)}, which is no key, attribute or one "
            f"of `columns`. These are: {', '.join(dict.fromkeys(column[0] for column in names.values()))}."
        )
    return {column: [*_given_for(called, given), *called[1:]] for column, called in names.items()}


def _given_for(called: Sequence[str], given: Sequence[Mapping[str, Sequence[str]]]) -> list[str]:
    bare = set(map(bare_heading, called))
    return [heading for one in given for name in one if bare_heading(name) in bare for heading in one[name]]


def _forms(heading: str) -> set[str]:
    words = heading.replace("_", " ").split()
    return {heading, *(joint.join(words) for joint in (" ", "_", ""))}


def _among(candidates: Sequence[str], sheet: Sheet) -> str | None:
    for candidate in candidates:
        for alike in (spelling_key, bare_heading):
            for heading in sheet.headings:
                if alike(heading) == alike(candidate) != "":
                    return heading
    return None


def _personal_fields_kept(found: Mapping[str, str], keys: Keys, attributes: Sequence[str], file: ListFile) -> list[str]:
    """Labels, units and attributes reach the extract and the reports as they are written."""
    telling = [field.name for field in keys.fields if field.personal or field.kind == "number"]
    personal = {found.get(key_column(name)) for name in (*telling, *NAME_PARTS)}
    shown = (role_column("label"), role_column("unit"), *attributes)
    return [
        f'{file.name}: the column "{heading}" tells who a person is, so it cannot be a label, unit or attribute. '
        "Add a coarser column to the lists, such as a district or an age band."
        for column, heading in found.items()
        if column in shown and (heading in personal or field_named(heading).personal)
    ]
