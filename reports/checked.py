"""What pages and the terminal say of a checked sample, and of how many cases to check."""

from estimation.result import Estimate
from reports.wording import counted, fine_percent, number, percent, with_limits
from results.result import Target

INDEPENDENTLY = "without regard to the sources"


def sample_sentence(estimate: Estimate) -> str:
    checked = estimate.checked
    if checked is None:
        return ""
    counts = f"{number(checked.on_register)} of {counted(checked.cases, 'true case')} were on the register"
    if checked.agrees:
        finding = (
            f"This figure joins a checked sample to the overlaps between sources. In the sample {counts}, which alone "
            f"gives {with_limits(checked.completeness, fine_percent)}. The overlaps alone give "
            f"{with_limits(checked.from_overlaps, fine_percent)}."
        )
    else:
        finding = f"This figure comes from a checked sample alone, in which {counts}."
    return f"{finding} It holds only if the sample was drawn at random, {INDEPENDENTLY}."


def advice_sentence(target: Target, whole: Estimate) -> str:
    """Empty unless a sample could settle the verdict, or the register is too near its target for one."""
    if target.supposing is None:
        return ""
    if target.cases_to_check is None:
        return "The estimate is so near the target that no sample of case notes is likely to settle it."
    more = " more" if whole.checked else ""
    cases = f"about {number(target.cases_to_check)}{more} true cases"
    if target.cases_to_check + (whole.checked.cases if whole.checked else 0) > (whole.total.estimate or float("inf")):
        return (
            f"To settle it you would have to check {cases}, which is more than there are: only a search for every "
            "case would tell."
        )
    return (
        f"To settle it, check {cases}: find them in a random sample of case notes or ward books, {INDEPENDENTLY}, and "
        f"count how many are on the register. Give the two numbers as “checked”. If completeness is "
        f"{percent(target.supposing)}, that many will settle it four times in five."
    )
