"""The pages for editing by hand and publishing, and the one that trucking firms see."""
