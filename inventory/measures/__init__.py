"""What a plant can do about its emissions, and the plant as it is once that is done."""
