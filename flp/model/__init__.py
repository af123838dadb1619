"""What is placed, where it can go, and what a layout costs."""
