"""The cases found and to come, beside those that should be there. Overlaps cannot see a case that reaches no source."""
