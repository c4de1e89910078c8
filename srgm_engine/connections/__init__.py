"""Connections to databases and web servers, shared by the stages that read and write."""
