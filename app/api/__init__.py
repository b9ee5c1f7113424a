"""The JSON API: thin routes, a file for each thing that a program works with."""
