"""The default method: an interval that takes in the doubt about the model."""
