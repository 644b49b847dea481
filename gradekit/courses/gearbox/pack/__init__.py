"""The gearbox course's note, sheet and workbook."""
