"""The HTTP service. Each module is one group of routes or one protocol, thin over a use case."""
