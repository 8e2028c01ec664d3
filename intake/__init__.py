"""Taking an extract in: from files, a database or separate lists to notifications, and guessing the first settings."""
