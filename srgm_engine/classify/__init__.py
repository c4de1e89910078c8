"""Stage 3: each report becomes a defect, smoke or pending."""
