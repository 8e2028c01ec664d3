"""How long notifications take, by source and unit, and what that leaves still to come."""
