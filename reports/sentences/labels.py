"""What is said of labels that are wrong or missing, and of sources that only repeat."""

SENTENCES: dict[str, str | tuple[str, str]] = {
    "counted_by_dates.doubted": (
        "Some notifications that count as spontaneous seem to have been asked for, so these figures count only those "
        "that came within {days:,} days of the case's date, before the register could have asked."
    ),
    "counted_by_dates.unlabelled": (
        "The extract has no label to tell spontaneous notifications from solicited ones, so these figures count only "
        "those that came within {days:,} days of the case's date, before the register could have asked."
    ),
    "counted_by_dates.units": (
        "The labels are doubted at one unit, so there these figures count only the notifications that came within "
        "{days:,} days of the case's date, before the register could have asked.",
        "The labels are doubted at {count:,} units, so there these figures count only the notifications that came "
        "within {days:,} days of the case's date, before the register could have asked.",
    ),
    "labels_trusted": (
        "Some notifications that count as spontaneous seem to have been asked for. They are counted as they stand, "
        "because `trust_labels` is set. If they were asked for, the register is less complete than it looks here."
    ),
    "labels_incomplete": (
        "The dates are missing for {share:.0%} of the cases, so nobody can tell which of their notifications were "
        "asked for. If any were, the register is less complete than it looks here."
    ),
    "wait_without_dates": (
        "`requests.after_days` could not be used, because the extract does not show when each notification came. Name "
        "those dates as `columns.received`, or write `received: (source dates)` if each source's column holds them."
    ),
    "labels_heard_late": (
        "The register first heard of {share:.0%} of its cases only once it could have asked, so their overlaps cannot "
        "be used. If they are a kind of case that is always found late, it is less complete than it looks here."
    ),
    "labels_doubtful": (
        "Many of this unit's notifications are entered as spontaneous, but come only once the register could have "
        "asked, and hardly ever bring a new case. They were probably sent on request, which makes a unit look "
        "more complete than it is."
    ),
    "source_repeats": (
        "The source {source} seems only to repeat what the others knew: {alone:,} of its {captures:,} cases are new, "
        "where about {expected:,.0f} would be. If it is fed from the register or the other sources, the register is "
        "less complete than it looks here. Leave it out of the sources."
    ),
    "source_repeats.trusted": (
        "The source {source} seems only to repeat what the others knew. It is modelled all the same, because "
        "`trust_labels` is set. If it does only repeat, the register is less complete than it looks here."
    ),
    "source_repeats.supplementary": (
        "The source {source} only repeats cases that the others knew, so it is modelled as supplementary: its cases "
        "are found, but its overlaps are not taken as a sign of completeness."
    ),
    "counting_changed.dates": "Labels are now doubted or absent, so late notifications no longer count as captures.",
    "counting_changed.labels": "Late notifications now count as they are labelled, which they did not before.",
    "target_unvouched": (
        "The target is not called met, because too little shows which notifications were asked for. If none were, say "
        "so with `requests: {{trust_labels: true}}`."
    ),
}
