"""From sheets to notifications, however the sources are laid out."""
