"""Whatever is due to make an index current: dumps, change files and harvests, as one job."""
