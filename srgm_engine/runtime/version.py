"""The installed version of srgm-engine."""

from importlib.metadata import version

ENGINE_VERSION = version("srgm-engine")
