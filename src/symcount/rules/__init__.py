"""The rules that turn a problem into a plan tree. `table` lists them in their order."""
