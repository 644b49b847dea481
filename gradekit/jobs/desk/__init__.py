"""The instructor's desk: a results folder kept open, with its group marked and in memory."""
