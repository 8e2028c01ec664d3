"""The register itself: its settings, notifications, cases, periods and strata."""
