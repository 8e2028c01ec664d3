"""Feedback to units: a fair figure for each, alerts, and one thing to do."""
