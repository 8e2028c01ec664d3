"""The charts, each as inline SVG that is legible at the width of a phone."""
