"""An extract that is the answer to a query."""
