"""The register's own report, a module for each of its sections."""
