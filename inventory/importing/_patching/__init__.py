"""An import is a patch: it changes the fields that the file has, and no others."""
