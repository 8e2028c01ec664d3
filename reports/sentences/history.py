"""Breaks in the trend, and the causes of a difference between two runs."""

SENTENCES: dict[str, str | tuple[str, str]] = {
    "method_changed": "The method changed from {before} to {after}.",
    "level_changed": "The intervals changed from {before:given} to {after:given}.",
    "window_changed": "The length of a period changed from {before} to {after} quarters.",
    "labels_changed.gained": "The extract now tells spontaneous notifications from solicited ones.",
    "labels_changed.lost": "The extract no longer tells spontaneous notifications from solicited ones.",
    "source_added.dated": "The source {source} was added from {start}.",
    "source_added": "The source {source} was added.",
    "source_retired": "The source {source} is no longer in use.",
    "source_added.whole_period": "The source {source} now covers a whole period.",
    "source_retired.dated": "The source {source} was retired after {until}.",
    "source_role_changed.primary": "The source {source} is now primary.",
    "source_role_changed.supplementary": "The source {source} is now supplementary.",
    "source_renamed.also": "The source {before} now also goes by {after}.",
    "reverse_order": "The second run was made before the first, so whatever arrived between them reads as removed.",
    "set_aside": "Rows set aside for failing a quality check: {before:,} before and {after:,} now.",
    "same_input": "Nothing changed: the same extract, the same settings and the same version.",
    "period": "{name} ({start} to {end})",
    "period.all": "all time",
    "other_period.overlapping": (
        "These runs are of different periods, {before} and {after}, so the second does not correct the first. They "
        "share only the cases of {shared}. Other cases give other figures by chance alone: compare the intervals, not "
        "the estimates."
    ),
    "other_period": (
        "These runs are of different periods, {before} and {after}, so the second does not correct the first. Other "
        "cases give other figures by chance alone: compare the intervals, not the estimates."
    ),
    "source_removed": (
        "The source {source} is gone, with its {count:,} notification.",
        "The source {source} is gone, with its {count:,} notifications.",
    ),
    "source_added.same_period": (
        "A new source, {source}, brings {count:,} notification.",
        "A new source, {source}, brings {count:,} notifications.",
    ),
    "source_added.second_period": (
        "A new source, {source}, brings {count:,} notification in the second period.",
        "A new source, {source}, brings {count:,} notifications in the second period.",
    ),
    "source_renamed": "What was the source {before} is now called {after}.",
    "source_role_changed.enters": "The source {source} is now primary, so it enters the model.",
    "source_role_changed.left": "The source {source} is now supplementary, so it has left the model.",
    "late_notifications": (
        "{count:,} late notification arrived ({labels}): {parts}.",
        "{count:,} late notifications arrived ({labels}): {parts}.",
    ),
    "late_notifications.shared": (
        "{count:,} late notification arrived in the shared quarters ({labels}): {parts}.",
        "{count:,} late notifications arrived in the shared quarters ({labels}): {parts}.",
    ),
    "relabelled": (
        "{count:,} notification relabelled ({ways}): {parts}.",
        "{count:,} notifications relabelled ({ways}): {parts}.",
    ),
    "relabelled.shared": (
        "{count:,} notification relabelled in the shared quarters ({ways}): {parts}.",
        "{count:,} notifications relabelled in the shared quarters ({ways}): {parts}.",
    ),
    "removed": (
        "{count:,} notification removed, or given another date or source: {parts}.",
        "{count:,} notifications removed, or given another date or source: {parts}.",
    ),
    "removed.shared": (
        "{count:,} notification removed in the shared quarters, or given another date or source: {parts}.",
        "{count:,} notifications removed in the shared quarters, or given another date or source: {parts}.",
    ),
    "other_unit": (
        "{count:,} notification moved to another unit: {parts}.",
        "{count:,} notifications moved to another unit: {parts}.",
    ),
    "from_source": "{count:,} from {source}",
    "late.spontaneous": "{count:,} spontaneous",
    "now.spontaneous": "{count:,} solicited to spontaneous",
    "late.solicited": "{count:,} solicited",
    "now.solicited": "{count:,} spontaneous to solicited",
    "extract_changed_elsewhere": "The extract changed, but in nothing that this period counts.",
    "values_corrected": (
        "The extract changed, though each source has as many notifications as before. An attribute or an identifier "
        "may have been corrected, or records linked in another way."
    ),
    "setting": "`{setting}`",
    "setting.values": "`{setting}` ({before} to {after})",
    "settings_changed": "The settings changed: {settings}.",
    "default_changed": (
        "The default assumptions of the method average changed: {assumptions}. That moves its intervals, unless the "
        "settings give a value under `assumptions`."
    ),
    "version_changed": "Another version of ascertain: {before} to {after}.",
    "package": "{name} {before} to {after}",
    "packages_changed": "Other packages, which can move the last digits: {packages}.",
}
