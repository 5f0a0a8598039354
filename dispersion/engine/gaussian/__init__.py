"""US EPA's ISC3 short-term plume model, without building downwash, deposition or terrain above a stack."""
