"""Settings for joining separate lists into cases."""

from register.settings.section import Section


class Link(Section):
    """How records of separate lists are matched."""
