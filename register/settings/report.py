"""Settings of the reports' look, language and disclosure control."""

from pydantic import Field

from register.settings.section import Name, Section


class Report(Section):
    templates: str | None = None
    """A folder of templates that take the place of the built-in ones of the same name."""
    logo: str | None = None
    contact: str | None = None
    """Whom a unit should ring or write to."""
    date_name: Name | None = None
    """What units call the date that puts a case in a period, such as `date of birth`. By default, its heading."""
    language: Name = "en"
    """Of the units' pages and mail: en, de, es, fr, it, nl, or one that `translations` adds."""
    translations: str | None = None
    """A folder of `.po` files, such as `sv.po`, that add a language or mend a sentence."""
    pdf: bool = False
    small_count: int = Field(5, ge=1)
    """In a unit's report, counts above zero and below this are hidden."""
