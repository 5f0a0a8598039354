"""What a verdict rests on: implausible entries, and assumptions tried under their cautious readings."""
