"""Life data and run logs, and reading them from the files people bring."""
