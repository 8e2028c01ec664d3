"""Prefect tasks: one thin step each, around a plain function of a lower layer."""

import os

# Read when Prefect is imported. The product makes no network call that the settings did not ask for.
os.environ.update(
    DO_NOT_TRACK="1",
    PREFECT_SERVER_ANALYTICS_ENABLED="false",
    PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false",
)
