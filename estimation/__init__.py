"""Statistics: counts in, estimates out. No files and no settings."""
