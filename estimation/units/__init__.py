"""One model of capture for attributes and units, and the tests that compare units and quarters."""
