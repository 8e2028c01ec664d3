"""Checked samples, and the test of the method on a register's own sources."""

SENTENCES: dict[str, str | tuple[str, str]] = {
    "sample_disagrees": (
        "The checked sample ({on_register:,} of {cases:,} on the register) disagrees with the overlaps between "
        "sources, which give {overlaps:.0%}. The sample wins: the figure is the sample's alone. Make sure that it was "
        "drawn without regard to the sources. If it was, do not rely on figures that come from the overlaps alone."
    ),
    "sample_exceeds_found": (
        "The checked sample has {on_register:,} cases on the register, but only {found:,} were found in all. Check "
        "that the sample is of the same period and the same kind of case."
    ),
    "sample_alone": "No model of the overlaps: the figure comes from the checked sample alone",
    "inside_check_failed": (
        "The method fails Brenner's test on these data: it was asked how many of one source's cases the other sources "
        "have, where the answer is known. {findings:sentences} The interval for completeness may miss in the same way. "
        "A checked sample of case notes would settle it."
    ),
    "inside_miss": "For {source} it said {lower:.0%} to {upper:.0%}, and the truth is {known:.0%}.",
    "unit_sum.sampled": (
        "The units' totals come to {shown:,.0f}, and the register's to {register:,.0f}. They need not add up, since a "
        "unit's checked sample moves that unit's figure and no other."
    ),
}
