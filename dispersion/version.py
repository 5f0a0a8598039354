"""The release's number. Stored results of another release count as stale."""

VERSION = "0.1.0"
