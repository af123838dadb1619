"""One visitor's project, jobs and storage, and what all visitors share."""
