"""Disclosure control: the last step between a unit's results and its page, and the only one that hides anything."""
