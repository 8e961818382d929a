"""Excel workbooks: .xlsx, and for reading also .xls."""
