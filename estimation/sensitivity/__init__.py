"""How far the estimate moves when the analyst's choices and assumptions change."""
