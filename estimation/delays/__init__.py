"""How long notifications take, and how many cases are still to come."""
