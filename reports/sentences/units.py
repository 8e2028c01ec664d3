"""Alerts to units, why a unit has no figure, and warnings about the model of attributes and units."""

SENTENCES: dict[str, str | tuple[str, str]] = {
    "no_overlap_for_units": "No case was captured by two sources, so nothing shows how many were missed.",
    "unit_model_unsettled": "The model of attributes and units did not converge.",
    "source_low": (
        "{source} reports far less at this unit than at the others, for the same kinds of case. Cases may be going "
        "unregistered. Check that it knows what to send, and how."
    ),
    "source_dropped.stopped": (
        "{source} used to report this unit's cases, and has reported none of them unasked since about {since}. Cases "
        "may be going unregistered. Find out whether its staff, forms or systems changed at that time."
    ),
    "source_dropped.stopped_everywhere": (
        "{source} used to report this unit's cases, and has reported none of them unasked since about {since}. It has "
        "fallen across the whole register, so the cause probably lies outside this unit."
    ),
    "source_dropped.fewer": (
        "{source} used to report this unit's cases, and has reported far fewer of them unasked since about {since}. "
        "Cases may be going unregistered. Find out whether its staff, forms or systems changed at that time."
    ),
    "source_dropped.fewer_everywhere": (
        "{source} used to report this unit's cases, and has reported far fewer of them unasked since about {since}. It "
        "has fallen across the whole register, so the cause probably lies outside this unit."
    ),
    "unit_without_cases": "The register has no cases from this unit in this period.",
    "unit_too_small": "This unit has too few cases in this period for an estimate of its own.",
    "unit_too_few_unasked": "Too few of this unit's cases were reported unasked for an estimate of its own.",
    "impossible_captures": (
        "{source} reported {count} of the period's cases whose {attribute} its `only` setting rules out. The model of "
        "attributes and units leaves those captures out. Correct the cases or the setting."
    ),
    "many_without_unit": (
        "{share:.0%} of the cases have no unit. They are taken to be as complete as the rest. If they come mostly from "
        "a few units, those units' figures will be off. Fill in the unit where you can."
    ),
    "one_source_only": (
        "{share:.0%} of the cases are of a kind that only one source can know, so no overlap shows how complete they "
        "are. That source is taken to find them about as often as it finds other cases. Only a second source for them "
        "can check this."
    ),
    "unknown_values_matter": (
        "The cases with no {attribute} were seldom reported twice, so the model puts many of the missing cases among "
        "them. If {attribute} is empty because few sources reported the case, its known values look more complete than "
        "they are. Fill it in where you can."
    ),
    "totals_disagree.too_high": (
        "Allowing for attributes and units gives a total of {total:,.0f} ({lower:,.0f} to {upper:,.0f}), against the "
        "register's estimate of {register:,.0f}. Units are scaled to the register's, so their completeness may all be "
        "too high; how they compare hardly changes. Look at the sums of the strata before quoting either."
    ),
    "totals_disagree.too_low": (
        "Allowing for attributes and units gives a total of {total:,.0f} ({lower:,.0f} to {upper:,.0f}), against the "
        "register's estimate of {register:,.0f}. Units are scaled to the register's, so their completeness may all be "
        "too low; how they compare hardly changes. Look at the sums of the strata before quoting either."
    ),
    "share_value_unknown": (
        "The share {share!r} asks for {attribute} to be {value!r}, which no case in the extract has, so it may read "
        "too low. Check the spelling under `feedback` in the settings."
    ),
    "attribute_left_out": (
        "The attributes have too many values between them for one model, so {attribute} is left out of it, and units "
        "are compared without allowing for it. Group its values under `attributes` in the settings."
    ),
    "no_unit_estimates": "The register's data cannot support an estimate for its units in this period.",
    "no_register_estimate": "The register as a whole has no estimate. {reason}",
    "register_at_found": "The register has more cases than its model expects, so it cannot place the missing.",
    "unit_sum": (
        "The register's estimate says how many cases are missing, and the model of units says where. So the units' "
        "totals add up to the register's {register:,.0f}."
    ),
    "unit_sum.small": (
        "The register's estimate says how many cases are missing, and the model of units says where. The units' totals "
        "come to {shown:,.0f} of its {register:,.0f}. The rest: {small:,.0f} at units with too few cases for a figure."
    ),
    "unit_sum.no_unit": (
        "The register's estimate says how many cases are missing, and the model of units says where. The units' totals "
        "come to {shown:,.0f} of its {register:,.0f}. The rest: {no_unit:,.0f} with no unit recorded."
    ),
    "unit_sum.both": (
        "The register's estimate says how many cases are missing, and the model of units says where. The units' totals "
        "come to {shown:,.0f} of its {register:,.0f}. The rest: {small:,.0f} at units with too few cases for a figure "
        "and {no_unit:,.0f} with no unit recorded."
    ),
}
