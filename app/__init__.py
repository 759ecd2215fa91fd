"""The service and the command line. Nothing here is public Python API."""
