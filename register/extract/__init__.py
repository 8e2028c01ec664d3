"""Reading extracts: any format becomes a sheet of text, and any layout becomes notifications."""
