"""The quality checks as Great Expectations suites, and their results in plain words."""

import os

# Read when the library is imported. The product makes no network call that the settings did not ask for.
os.environ["GX_ANALYTICS_ENABLED"] = "false"
