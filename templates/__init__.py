"""Jinja2 templates and the stylesheet."""
