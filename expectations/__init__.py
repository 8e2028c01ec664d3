"""The quality checks as Great Expectations suites, and their results in plain words."""
