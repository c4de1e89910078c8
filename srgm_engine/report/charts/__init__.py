"""The charts of one release. Each is None when it has nothing to show."""
