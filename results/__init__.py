"""What an audit found: the content of `results.json`, and how each part is worked out from the cases."""
