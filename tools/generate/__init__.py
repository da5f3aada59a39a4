"""Each module here writes a generated file, when `make generate` runs it."""
