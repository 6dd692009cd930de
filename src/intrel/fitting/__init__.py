"""What users ask for: relations, minimal polynomials, fits and identifications."""
