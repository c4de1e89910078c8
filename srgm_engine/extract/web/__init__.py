"""Trackers that are read through their web APIs. Each has a folder here, and an entry in WEB_SERVICES."""
