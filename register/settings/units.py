"""Settings of the feedback to units."""

from register.settings.section import Condition, Section


class Share(Section):
    """A share of the cases, to be corrected for unequal completeness."""

    name: str
    where: Condition


class Feedback(Section):
    shares: tuple[Share, ...] = ()
    funnel_limits: tuple[float, float] = (2, 3)
    """The inner and outer limits of the funnel plot, in standard errors."""

    @property
    def attributes(self) -> list[str]:
        return [attribute for share in self.shares for attribute in share.where]
