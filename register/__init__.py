"""The register as data: settings, extracts, cases, linkage and run history."""
