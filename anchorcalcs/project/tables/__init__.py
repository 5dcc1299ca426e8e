"""Load cases from CSV, tab-separated text and spreadsheets. What is ambiguous is an error."""
