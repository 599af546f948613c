"""Programs that build the book and run the course. They are not part of the package."""
