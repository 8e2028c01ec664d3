"""The report for one unit. Everything here works from a `ShownUnit`, and never sees an exact small count."""
