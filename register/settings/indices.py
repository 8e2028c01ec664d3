"""Settings of the figures that registers quote beside completeness."""

from register.settings.section import Condition, Section


class OutsideList(Section):
    """A supplementary source that is independent of the primary ones and covers part of the register."""

    source: str
    covers: Condition = {}
